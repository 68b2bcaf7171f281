package org.lamina.media.rtp;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The {@code name=value;name} lists of RTSP headers and SDP format lines. */
public final class ParameterList {
  private ParameterList() {}

  /** Names are in lower case; one without a value maps to the empty string. */
  public static Map<String, String> parse(String list) {
    Map<String, String> parameters = new HashMap<>();
    for (String part : list.split(";", 0)) {
      String[] pair = part.split("=", 2);
      parameters.put(
          pair[0].strip().toLowerCase(Locale.ROOT), pair.length > 1 ? pair[1].strip() : "");
    }
    return parameters;
  }
}
