/** Two-stage least squares, moment estimators and sandwiches. */
package dev.spscore.moments;
