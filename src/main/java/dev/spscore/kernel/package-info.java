/** The inner loops of the bootstrap, plain and on vectors. */
package dev.spscore.kernel;
