/** The few numbers behind each of a report's pictures. */
package dev.spscore.analysis.plot;
