/** Linear algebra, searches and random streams. */
package dev.spscore.numeric;
