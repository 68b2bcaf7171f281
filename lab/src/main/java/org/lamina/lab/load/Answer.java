package org.lamina.lab.load;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * An RTSP response.
 *
 * @param headers by lower-case name
 */
record Answer(String statusLine, Map<String, String> headers, String body) {
  static Answer ofHead(String head) {
    List<String> lines = head.lines().toList();
    Map<String, String> headers = new HashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      int colon = line.indexOf(':');
      if (colon > 0) {
        headers.put(
            line.substring(0, colon).toLowerCase(Locale.ROOT), line.substring(colon + 1).strip());
      }
    }
    return new Answer(lines.get(0), headers, "");
  }

  Answer withBody(String text) {
    return new Answer(statusLine, headers, text);
  }

  boolean ok() {
    return statusLine.startsWith("RTSP/1.0 200");
  }

  Optional<String> header(String lowerCaseName) {
    return Optional.ofNullable(headers.get(lowerCaseName));
  }
}
