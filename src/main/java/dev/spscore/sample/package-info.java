/** From a table and weights to a sample in memory: missing values, joins and panels. */
package dev.spscore.sample;
