/** One fitted model, with its standard errors, impacts and warnings. */
package dev.spscore.analysis.fit;
