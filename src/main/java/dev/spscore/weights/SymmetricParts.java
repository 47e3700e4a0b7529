package dev.spscore.weights;

import dev.spscore.numeric.RectangularRows;
import java.io.Serializable;

/** W + W' plus a diagonal, as E + FF' with both sparse. F has a column for each group, or none. */
public record SymmetricParts(RectangularRows links, RectangularRows factor)
    implements Serializable {}
