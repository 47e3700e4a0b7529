/** Wording, lists, threads and limits that every layer uses. */
package dev.spscore.support;
