package org.lamina.rtsp.message;

/** Makes a peer's text safe for one log line. */
public final class Printable {
  private static final int MAX_LENGTH = 500;

  private Printable() {}

  /** Escapes what could end the line or steer a terminal, and cuts what is too long to read. */
  public static String of(Object text) {
    String whole = text.toString();
    StringBuilder line = new StringBuilder();
    whole.codePoints().limit(MAX_LENGTH).forEach(c -> append(line, c));
    return whole.length() > MAX_LENGTH ? line + "..." : line.toString();
  }

  private static void append(StringBuilder line, int c) {
    switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          line.append(String.format("\\u%04x", c));
      default -> line.appendCodePoint(c);
    }
  }
}
