/** The catalogue of tests, their formulas, and the checks of their assumptions. */
package dev.spscore.statistic;
