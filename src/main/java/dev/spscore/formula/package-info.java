/** Parses a formula, and builds its variables from a table's columns. */
package dev.spscore.formula;
