/** Maximum likelihood: a search for each kind of errors, and its information matrix. */
package dev.spscore.likelihood;
