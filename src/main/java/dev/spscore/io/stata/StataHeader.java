package dev.spscore.io.stata;

import dev.spscore.io.Limits;
import dev.spscore.support.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What precedes the rows of a Stata data set.
 *
 * @param version the format's number: 110 came with Stata 7 and is what R writes, 114 with Stata
 *     10, 118 with Stata 14, and 120 with Stata 18
 */
record StataHeader(int version, int rows, List<Variable> variables) {
  /** How a variable is stored. The numeric types come first, in the order of their codes. */
  enum Type {
    BYTE(1),
    INT(2),
    LONG(4),
    FLOAT(4),
    DOUBLE(8),
    LONG_TEXT(8),
    /** A reference to a variable of another frame, which has no values here. */
    ALIAS(0),
    TEXT(0);

    final int width;

    Type(int width) {
      this.width = width;
    }
  }

  /**
   * A variable's description. Its name and that of its value labels are not yet decoded, and have
   * one character for each byte.
   */
  record Variable(String name, Type type, int width, String labelSet) {}

  boolean isTagged() {
    return version >= 117;
  }

  /** Whether the format is one for more than 32,767 variables. */
  static boolean isWide(int version) {
    return version == 119 || version == 121;
  }

  static int nameWidth(int version) {
    return version >= 118 ? 129 : 33;
  }

  static StataHeader read(StataInput in) throws IOException {
    return in.takes("<stata_dta><header><release>") ? tagged(in) : plain(in);
  }

  private static IOException unknown(String version) {
    return new IOException(
        "its format, "
            + version
            + ", is not among Stata's 110 to 121. In Stata, save it again with saveold, version(14)");
  }

  private static StataHeader plain(StataInput in) throws IOException {
    int version = (int) in.unsigned(1);
    if (version < 110 || version > 115) {
      throw unknown(Integer.toString(version));
    }
    in.setBigEndian(in.unsigned(1) == 1);
    in.skip(2);
    int count = within(in.unsigned(2), Limits.COLUMNS, "variables");
    int rows = within(in.unsigned(4), Limits.LINKS, "rows");
    in.skip(81 + 18);
    ByteBuffer types = in.bytes(count);
    List<String> names = texts(in, count, 33);
    in.skip(2L * (count + 1) + (version <= 113 ? 12L : 49L) * count);
    List<String> labelSets = texts(in, count, 33);
    in.skip(81L * count);
    for (boolean more = true; more; ) {
      more = in.unsigned(1) != 0;
      in.skip(in.unsigned(4));
    }
    List<Variable> variables = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      int code = Byte.toUnsignedInt(types.get(j));
      // Format 110 has a letter for each numeric type, and adds 127 to the length of text.
      int numeric = version == 110 ? "bilfd".indexOf(code) : code - 251;
      Type type = numeric >= 0 ? Type.values()[numeric] : Type.TEXT;
      variables.add(
          variable(names.get(j), type, version == 110 ? code - 127 : code, labelSets.get(j)));
    }
    return new StataHeader(version, rows, variables);
  }

  private static StataHeader tagged(StataInput in) throws IOException {
    String release = in.text(3);
    if (!release.matches("11[789]|12[01]")) {
      throw unknown(Text.quote(release));
    }
    int version = Integer.parseInt(release);
    boolean unicode = version >= 118;
    int countWidth = isWide(version) ? 4 : 2;
    in.expect("</release><byteorder>");
    in.setBigEndian(in.text(3).equals("MSF"));
    in.expect("</byteorder><K>");
    int count = within(in.unsigned(countWidth), Limits.COLUMNS, "variables");
    in.expect("</K><N>");
    int rows = within(in.unsigned(unicode ? 8 : 4), Limits.LINKS, "rows");
    in.expect("</N><label>");
    in.skip(in.unsigned(unicode ? 2 : 1));
    in.expect("</label><timestamp>");
    in.skip(in.unsigned(1));
    in.expect("</timestamp></header><map>");
    in.skip(14 * 8);
    in.expect("</map><variable_types>");
    ByteBuffer types = in.bytes(2L * count);
    in.expect("</variable_types><varnames>");
    List<String> names = texts(in, count, nameWidth(version));
    in.expect("</varnames><sortlist>");
    in.skip(countWidth * (count + 1L));
    in.expect("</sortlist><formats>");
    in.skip((unicode ? 57L : 49L) * count);
    in.expect("</formats><value_label_names>");
    List<String> labelSets = texts(in, count, nameWidth(version));
    in.expect("</value_label_names><variable_labels>");
    in.skip((unicode ? 321L : 81L) * count);
    in.expect("</variable_labels><characteristics>");
    while (in.takes("<ch>")) {
      in.skip(in.unsigned(4));
      in.expect("</ch>");
    }
    in.expect("</characteristics><data>");
    List<Variable> variables = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      int code = types.getChar(2 * j);
      Type type =
          code >= 65_526 && code <= 65_530
              ? Type.values()[65_530 - code]
              : code == 32_768 ? Type.LONG_TEXT : code == 65_525 ? Type.ALIAS : Type.TEXT;
      variables.add(variable(names.get(j), type, code, labelSets.get(j)));
    }
    return new StataHeader(version, rows, variables);
  }

  private static Variable variable(String name, Type type, int code, String labelSet)
      throws IOException {
    if (type == Type.TEXT && (code <= 0 || code > 2045)) {
      throw StataInput.damaged();
    }
    return new Variable(name, type, type == Type.TEXT ? code : type.width, labelSet);
  }

  private static List<String> texts(StataInput in, int count, int width) throws IOException {
    List<String> texts = new ArrayList<>();
    while (texts.size() < count) {
      texts.add(in.text(width));
    }
    return texts;
  }

  private static int within(long count, int limit, String noun) throws IOException {
    if (count == 0 || count > limit) {
      throw new IOException(
          count == 0
              ? "it has no " + noun
              : "it declares more than the limit of " + Text.whole(limit) + " " + noun);
    }
    return (int) count;
  }
}
