/** What the tests and the likelihoods say together, in plain words. */
package dev.spscore.analysis.conclusion;
