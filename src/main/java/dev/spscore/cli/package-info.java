/** The command line, and the calls by which Python reaches it. */
package dev.spscore.cli;
