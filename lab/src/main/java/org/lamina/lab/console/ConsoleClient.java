package org.lamina.lab.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.CookieManager;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.lamina.lab.rig.Node;

/** Uses the console as a browser without scripts would, and the API with Basic. */
final class ConsoleClient {
  private static final Pattern HIDDEN =
      Pattern.compile("<input type=\"hidden\" name=\"([^\"]+)\"[^>]* value=\"([^\"]*)\"");
  private static final Pattern NAVIGATION = Pattern.compile("(?s)<nav.*?</nav>");
  private static final Pattern LINK = Pattern.compile("href=\"(/[^\"]*)\"");

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .cookieHandler(new CookieManager())
          .build();
  private final Node node;

  ConsoleClient(Node node) {
    this.node = node;
  }

  void logIn() throws IOException, InterruptedException {
    Map<String, String> form = new HashMap<>();
    HIDDEN.matcher(read("/login.xhtml")).results().forEach(f -> form.put(f.group(1), f.group(2)));
    form.putAll(Map.of("username", "admin", "password", node.password(), "enter", ""));
    String body =
        form.entrySet().stream()
            .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
            .collect(joining("&"));
    http.send(
        HttpRequest.newBuilder(node.web("/login.xhtml"))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(BodyPublishers.ofString(body))
            .build(),
        BodyHandlers.discarding());
  }

  /** The addresses in the console's navigation. */
  List<String> pages() throws IOException, InterruptedException {
    String navigation = NAVIGATION.matcher(read("/")).results().findFirst().orElseThrow().group();
    return LINK.matcher(navigation).results().map(link -> link.group(1)).toList();
  }

  String read(String address) throws IOException, InterruptedException {
    HttpResponse<String> answer = get(address, BodyHandlers.ofString());
    if (answer.statusCode() != 200) {
      throw new IOException(address + " was answered " + answer.statusCode());
    }
    return answer.body();
  }

  <T> HttpResponse<T> get(String address, BodyHandler<T> body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(node.web(address));
    if (address.startsWith("/api/")) {
      request.header("Authorization", node.authorization());
    }
    return http.send(request.build(), body);
  }
}
