/** log|I − aW|, exactly or by series, with a bound on its error. */
package dev.spscore.likelihood.determinant;
