/** A regression and its least-squares fit, over blocks or over all rows at once. */
package dev.spscore.model;
