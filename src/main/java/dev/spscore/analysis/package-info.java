/** One diagnosis of a sample, or one description of its weights. */
package dev.spscore.analysis;
