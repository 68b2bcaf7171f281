package org.lamina.media.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;

/** Users' text inside an attribute of a description. */
final class LabelText {
  private LabelText() {}

  /** With no control characters, and at most so many others. */
  static String line(String text, int most) {
    return text.codePoints()
        .limit(most)
        .map(letter -> Character.isISOControl(letter) ? ' ' : letter)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString()
        .strip();
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  /** Empty if an origin has sent something that no node writes. */
  static String decode(String encoded) {
    try {
      return URLDecoder.decode(encoded, UTF_8);
    } catch (IllegalArgumentException stray) {
      return "";
    }
  }
}
