/** Estimates that hold whatever the variances: scores with no diagonal, and their covariance. */
package dev.spscore.robust;
