/** What the tests prepare from X and W: traces, diagonals and leverages. */
package dev.spscore.statistic.traces;
