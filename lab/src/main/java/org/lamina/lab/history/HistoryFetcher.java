package org.lamina.lab.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Fetches a running node's history.csv, as its administrator. */
public final class HistoryFetcher {
  private static final String PASSWORD = "LAMINA_ADMIN_PASSWORD";

  private final URI node;
  private final Map<String, String> environment;

  public HistoryFetcher(URI node, Map<String, String> environment) {
    this.node = node;
    this.environment = environment;
  }

  public byte[] fetch(@Nullable String origin, @Nullable Instant since)
      throws IOException, InterruptedException {
    URI address = address(origin, since);
    String credentials =
        Base64.getEncoder().encodeToString(("admin:" + password()).getBytes(UTF_8));
    HttpRequest request =
        HttpRequest.newBuilder(address)
            .header("Authorization", "Basic " + credentials)
            .timeout(Duration.ofMinutes(2))
            .build();
    HttpResponse<byte[]> answer;
    try {
      answer =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(Duration.ofSeconds(10))
              .build()
              .send(request, HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException failure) {
      throw new IOException(
          "no history came from %s (%s): start the node, or give --node or --file"
              .formatted(node, Objects.requireNonNullElse(failure.getMessage(), "cannot connect")),
          failure);
    }
    if (answer.statusCode() == 401) {
      throw new IOException(node + " refused the password of admin: set " + PASSWORD);
    }
    if (answer.statusCode() != 200) {
      throw new IOException(node + " answered " + answer.statusCode() + detail(answer.body()));
    }
    return answer.body();
  }

  private URI address(@Nullable String origin, @Nullable Instant since) throws IOException {
    if (!String.valueOf(node.getScheme()).matches("https?")
        || node.getHost() == null
        || node.getPort() > 65_535
        || node.getUserInfo() != null
        || node.getQuery() != null
        || node.getFragment() != null) {
      throw new IOException("--node must be an address like http://127.0.0.1:8080");
    }
    List<String> query = new ArrayList<>();
    if (origin != null) {
      query.add("origin=" + URLEncoder.encode(origin, UTF_8));
    }
    if (since != null) {
      query.add("since=" + URLEncoder.encode(since.toString(), UTF_8));
    }
    return URI.create(
        node.toString().replaceAll("/+$", "")
            + "/api/v1/reports/history.csv"
            + (query.isEmpty() ? "" : "?" + String.join("&", query)));
  }

  private String password() throws IOException {
    Optional<String> given = setting(PASSWORD);
    if (given.isPresent()) {
      return given.get();
    }
    String data =
        setting("XDG_DATA_HOME")
            .orElse(setting("HOME").orElse(System.getProperty("user.home")) + "/.local/share");
    Path file =
        Path.of(setting("LAMINA_HOME").orElse(data + "/lamina"), "secrets", "admin-password");
    if (!Files.isReadable(file)) {
      throw new IOException(
          "no password for admin: set %s, or LAMINA_HOME (%s cannot be read)"
              .formatted(PASSWORD, file));
    }
    return Files.readString(file).strip();
  }

  private Optional<String> setting(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
  }

  /** What an RFC 9457 problem says; nothing for any other body. */
  private static String detail(byte[] body) {
    try {
      String detail = new ObjectMapper().readTree(body).path("detail").asText();
      return detail.isEmpty() ? "" : ": " + detail.replaceAll("\\p{Cc}", " ");
    } catch (IOException notJson) {
      return "";
    }
  }
}
