/** Readers of tables with shapes, and of dBASE. */
package dev.spscore.io.gis;
