/** Fixed effects as an operator: level means, crossed sets, and the traces that they leave. */
package dev.spscore.absorb;
