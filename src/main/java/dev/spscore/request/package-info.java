/** One plain request for each command, and every check of its options. */
package dev.spscore.request;
