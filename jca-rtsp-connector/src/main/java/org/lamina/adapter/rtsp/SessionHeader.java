package org.lamina.adapter.rtsp;

import org.lamina.media.rtp.ParameterList;

/** A Session header (RFC 2326 section 12.37). */
public record SessionHeader(String id, int timeoutSeconds) {
  public static final int DEFAULT_TIMEOUT_SECONDS = 60;

  public static SessionHeader parse(String header) {
    String[] parts = header.split(";", 2);
    String timeout =
        ParameterList.parse(parts.length > 1 ? parts[1] : "").getOrDefault("timeout", "");
    int seconds = timeout.matches("\\d{1,6}") ? Integer.parseInt(timeout) : 0;
    return new SessionHeader(parts[0].strip(), seconds > 0 ? seconds : DEFAULT_TIMEOUT_SECONDS);
  }

  @Override
  public String toString() {
    return id + ";timeout=" + timeoutSeconds;
  }
}
