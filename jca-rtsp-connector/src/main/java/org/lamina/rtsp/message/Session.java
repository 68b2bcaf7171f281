package org.lamina.rtsp.message;

/** A Session header (RFC 2326 section 12.37). */
public record Session(String id, int timeoutSeconds) {
  public static final int DEFAULT_TIMEOUT_SECONDS = 60;

  public static Session parse(String header) {
    String[] parts = header.split(";", 2);
    String timeout = Parameters.parse(parts.length > 1 ? parts[1] : "").getOrDefault("timeout", "");
    int seconds = timeout.matches("\\d{1,6}") ? Integer.parseInt(timeout) : 0;
    return new Session(parts[0].strip(), seconds > 0 ? seconds : DEFAULT_TIMEOUT_SECONDS);
  }

  @Override
  public String toString() {
    return id + ";timeout=" + timeoutSeconds;
  }
}
