/** Finds neighbours among points and polygons. */
package dev.spscore.geometry;
