package org.lamina.e2e.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/**
 * A client with cookies that sends a path exactly as given. It comes from a loopback address of its
 * own, so that its refusals count against no other test.
 */
final class Visitor {
  private final int port;
  private final String address;
  private final Map<String, String> cookies = new HashMap<>();
  private final List<String> always = new ArrayList<>();

  record Reply(int status, List<String> headers, String body) {
    List<String> all(String name) {
      return headers.stream()
          .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
          .map(line -> line.substring(name.length() + 1).strip())
          .toList();
    }

    String header(String name) {
      return String.join(", ", all(name));
    }

    JsonObject json() {
      return new Api.Answer(status, body).json();
    }

    /** What a browser would send for this form of the page, with this button pressed. */
    Map<String, String> form(String id, String button) {
      Map<String, String> fields = new HashMap<>(Map.of(button, ""));
      Matcher hidden =
          Pattern.compile("type=\"hidden\" name=\"([^\"]+)\"[^>]*? value=\"([^\"]*)\"")
              .matcher(first("(?s)<form id=\"" + id + "\"(.*?)</form>"));
      while (hidden.find()) {
        fields.put(hidden.group(1), hidden.group(2));
      }
      fields.put("primefaces.nonce", first("nonce=\"([^\"]+)\""));
      return fields;
    }

    private String first(String pattern) {
      Matcher found = Pattern.compile(pattern).matcher(body);
      assertThat(found.find()).as("%s in %s", pattern, this).isTrue();
      return found.group(1);
    }
  }

  Visitor(Node node, String address) {
    port = node.httpPort();
    this.address = address;
  }

  Visitor withBasic(String user, String password) {
    byte[] login = (user + ":" + password).getBytes(UTF_8);
    always.add("Authorization: Basic " + Base64.getEncoder().encodeToString(login));
    return this;
  }

  Visitor with(String header) {
    always.add(header);
    return this;
  }

  Visitor loggedIn(String user, String password) throws IOException {
    Reply reply = logIn(user, password);
    assertThat(reply.status()).as(reply.body()).isEqualTo(302);
    return this;
  }

  Reply logIn(String user, String password) throws IOException {
    return post("/login.xhtml", loginForm(user, password));
  }

  Map<String, String> loginForm(String user, String password) throws IOException {
    Map<String, String> form = get("/login.xhtml").form("login", "enter");
    form.putAll(Map.of("username", user, "password", password));
    return form;
  }

  Reply get(String path) throws IOException {
    return send("GET", path, "");
  }

  Reply putJson(String path, String json) throws IOException {
    return send("PUT", path, json, "Content-Type: application/json");
  }

  Reply post(String path, Map<String, String> form, String... headers) throws IOException {
    List<String> all = new ArrayList<>(List.of(headers));
    all.add("Content-Type: application/x-www-form-urlencoded");
    String body =
        form.entrySet().stream()
            .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
            .collect(joining("&"));
    return send("POST", path, body, all.toArray(String[]::new));
  }

  /** In HTTP/1.0, whose answers are never chunked. */
  Reply send(String method, String path, String body, String... headers) throws IOException {
    List<String> lines = new ArrayList<>(List.of(method + " " + path + " HTTP/1.0"));
    lines.add("Host: 127.0.0.1:" + port);
    if (!body.isEmpty() || method.startsWith("P")) {
      lines.add("Content-Length: " + body.getBytes(UTF_8).length);
    }
    lines.add("Cookie: " + String.join("; ", cookies.values()));
    lines.addAll(always);
    lines.addAll(List.of(headers));
    InetAddress own = InetAddress.getAllByName(address)[0];
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port, own, 0)) {
      socket.setSoTimeout(120_000);
      socket
          .getOutputStream()
          .write((String.join("\r\n", lines) + "\r\n\r\n" + body).getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      var reply =
          new Reply(
              Integer.parseInt(parts[0].substring(9, 12)), parts[0].lines().toList(), parts[1]);
      for (String cookie : reply.all("Set-Cookie")) {
        cookies.put(cookie.split("=", 2)[0], cookie.split(";", 2)[0]);
      }
      return reply;
    }
  }
}
