/** The bootstrap's schemes, its jobs, and p-values from its replications. */
package dev.spscore.resample;
