/** The reader of Stata's data files. */
package dev.spscore.io.stata;
