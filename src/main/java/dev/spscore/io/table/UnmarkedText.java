package dev.spscore.io.table;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;

/** Tells whether the text in a binary file that names no encoding is UTF-8. */
public final class UnmarkedText {
  private final java.nio.charset.CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
  private boolean ascii = true;
  private boolean wholeCharacter;
  private boolean invalid;

  /** Inspects a field that was read as one character for each byte. */
  public void inspect(String field) {
    inspect(field.getBytes(StandardCharsets.ISO_8859_1), 0, field.length());
  }

  /** Inspects a field's bytes, whose last character may have been cut off to fit the field. */
  public void inspect(byte[] bytes, int from, int length) {
    int end = from + length;
    while (end > from && (bytes[end - 1] == ' ' || bytes[end - 1] == 0)) {
      end--;
    }
    int first = from;
    while (first < end && bytes[first] >= 0) {
      first++;
    }
    if (first < end && !invalid) {
      ascii = false;
      CharBuffer text = CharBuffer.allocate(end - first);
      invalid =
          decoder.reset().decode(ByteBuffer.wrap(bytes, first, end - first), text, false).isError();
      wholeCharacter |= text.position() > 0;
    }
  }

  public boolean isAscii() {
    return ascii;
  }

  public boolean isUtf8() {
    return wholeCharacter && !invalid;
  }
}
