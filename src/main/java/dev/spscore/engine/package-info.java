/** Sums over blocks of rows, many to a pass. This package knows no statistic. */
package dev.spscore.engine;
