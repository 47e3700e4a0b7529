/** Readers of delimited text and workbooks, and the choice of a reader for any file. */
package dev.spscore.io.text;
