package org.lamina.adapter.rtsp;

import java.util.regex.Pattern;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.title.QuerySecrets;

/** Makes a peer's text safe for one log line. */
public final class Printable {
  private static final int MAX_LENGTH = 500;

  private static final Pattern LOGIN = Pattern.compile("://[^/\\s]*@");

  private Printable() {}

  /**
   * Escapes what could end the line or steer a terminal, cuts what is too long to read, and leaves
   * out a URL's login, signature and secrets.
   */
  public static String of(Object text) {
    String whole =
        LOGIN
            .matcher(QuerySecrets.mask(ViewerCredentials.hidden(text.toString())))
            .replaceAll("://");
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
