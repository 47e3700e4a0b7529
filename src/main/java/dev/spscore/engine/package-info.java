/** Sums over blocks of rows, many to a pass. It knows no statistic. */
package dev.spscore.engine;
