/** Monte Carlo studies: drawn designs, laws of the errors, and checkpoints. */
package dev.spscore.simulate;
