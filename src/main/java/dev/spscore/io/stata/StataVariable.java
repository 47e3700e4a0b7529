package dev.spscore.io.stata;

import dev.spscore.io.table.NumberColumn;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Gathers one variable of a Stata data set from its rows. */
final class StataVariable {
  private final StataHeader.Variable variable;
  private final int offset;
  private final int version;
  private final DoubleStream.Builder numbers = DoubleStream.builder();
  private final LongStream.Builder references = LongStream.builder();
  private final List<String> texts = new ArrayList<>();

  StataVariable(StataHeader.Variable variable, int offset, int version) {
    this.variable = variable;
    this.offset = offset;
    this.version = version;
  }

  /** The key of a long text, made of the variable and the row in which the text first came. */
  static long reference(long variable, long row) {
    return (variable << 40) | row;
  }

  // In each type, the highest values are the missing codes: a dot, and from format 113 on .a to .z.
  void add(ByteBuffer rows, int start) {
    int missingCodes = version >= 113 ? 27 : 1;
    int at = start + offset;
    switch (variable.type()) {
      case BYTE -> addUpTo(Byte.MAX_VALUE - missingCodes, rows.get(at));
      case INT -> addUpTo(Short.MAX_VALUE - missingCodes, rows.getShort(at));
      case LONG -> addUpTo(Integer.MAX_VALUE - missingCodes, rows.getInt(at));
      case ALIAS -> throw new IllegalStateException("An alias has no values");
      case FLOAT -> addUpTo(Math.nextDown(0x1p127), rows.getFloat(at));
      case DOUBLE -> addUpTo(Math.nextDown(0x1p1023), rows.getDouble(at));
      case TEXT -> texts.add(StataInput.text(rows, at, variable.width()));
      case LONG_TEXT -> {
        int split = version == 117 ? 4 : StataHeader.isWide(version) ? 3 : 2;
        long column = StataInput.unsigned(rows, at, split);
        references.add(reference(column, StataInput.unsigned(rows, at + split, 8 - split)));
      }
    }
  }

  private void addUpTo(double largest, double value) {
    numbers.add(value <= largest ? value : Double.NaN);
  }

  boolean isNumeric() {
    return variable.type() != StataHeader.Type.TEXT && !isLongText();
  }

  boolean isLongText() {
    return variable.type() == StataHeader.Type.LONG_TEXT;
  }

  /** Looks up this variable's long texts, which follow the rows in the file. */
  void resolve(Map<Long, String> longTexts) throws IOException {
    for (long reference : references.build().toArray()) {
      String text = reference == 0 ? "" : longTexts.get(reference);
      if (text == null) {
        throw StataInput.damaged();
      }
      texts.add(text);
    }
  }

  /** The variable's texts, not yet decoded, with one character for each byte. */
  List<String> texts() {
    return texts;
  }

  NumberColumn numbers() {
    return new NumberColumn(numbers.build().toArray(), variable.type() == StataHeader.Type.FLOAT);
  }
}
