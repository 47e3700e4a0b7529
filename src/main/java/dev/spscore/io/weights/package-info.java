/** Readers and writers of the formats that list who neighbours whom. */
package dev.spscore.io.weights;
