package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Requests to the node's own server, never through a proxy. */
final class Http {
  private record Answer(int status, String body) {}

  private Http() {}

  /** The body of an answer of 200; empty after any other answer, or none. */
  static Optional<String> get(String url, Map<String, String> headers) {
    try {
      Answer answer = send("GET", url, headers, Duration.ofSeconds(30));
      return answer.status() == 200 ? Optional.of(answer.body()) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Returns the body, whatever the status. With a limit of zero it waits for ever. */
  static String post(String url, Map<String, String> headers, Duration limit) throws IOException {
    return send("POST", url, headers, limit).body();
  }

  private static Answer send(String method, String url, Map<String, String> headers, Duration limit)
      throws IOException {
    var request = (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    try {
      request.setRequestMethod(method);
      request.setConnectTimeout(5000);
      request.setReadTimeout((int) limit.toMillis());
      headers.forEach(request::setRequestProperty);
      int status = request.getResponseCode();
      InputStream body = status < 400 ? request.getInputStream() : request.getErrorStream();
      return new Answer(status, body == null ? "" : new String(body.readAllBytes(), UTF_8));
    } finally {
      request.disconnect();
    }
  }
}
