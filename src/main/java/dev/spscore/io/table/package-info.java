/** Tables and their columns, whatever they were read from, and the checks of their values. */
package dev.spscore.io.table;
