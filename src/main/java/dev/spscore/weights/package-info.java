/** W as an operator: listed links, groups, and a copy for each period. */
package dev.spscore.weights;
