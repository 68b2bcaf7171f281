package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.CookieManager;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.adapter.api.TrustedIssuers;
import org.lamina.e2e.Node;

/** An HTTP client that keeps cookies, and checks a server's name and issuer. */
final class SecureClient {
  private final HttpClient client;

  SecureClient(Path issuer) throws Exception {
    client =
        HttpClient.newBuilder()
            .sslContext(TrustedIssuers.context(issuer))
            .cookieHandler(new CookieManager())
            .build();
  }

  HttpResponse<String> get(String url) throws Exception {
    return client.send(request(url).build(), BodyHandlers.ofString());
  }

  CompletableFuture<HttpResponse<String>> getLater(String url) {
    return client.sendAsync(request(url).build(), BodyHandlers.ofString());
  }

  /** With the administrator's password. */
  HttpResponse<String> api(String method, String url, String json) throws Exception {
    byte[] login = ("admin:" + Node.PASSWORD).getBytes(UTF_8);
    return client.send(
        request(url)
            .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login))
            .header("Content-Type", "application/json")
            .method(method, BodyPublishers.ofString(json))
            .build(),
        BodyHandlers.ofString());
  }

  HttpResponse<String> logIn(String home) throws Exception {
    return submit(
        home + "/login.xhtml",
        "login",
        Map.of("enter", "", "username", "admin", "password", Node.PASSWORD));
  }

  /** Opens a page, and sends one of its forms with these fields and the hidden ones. */
  HttpResponse<String> submit(String url, String form, Map<String, String> fields)
      throws Exception {
    String page = get(url).body();
    var body = new StringJoiner("&");
    fields.forEach((name, value) -> body.add(field(name, value)));
    body.add(field("primefaces.nonce", first("nonce=\"([^\"]+)\"", page)));
    Pattern.compile("type=\"hidden\" name=\"([^\"]+)\"[^>]*? value=\"([^\"]*)\"")
        .matcher(first("(?s)<form id=\"" + form + "\"(.*?)</form>", page))
        .results()
        .forEach(hidden -> body.add(field(hidden.group(1), hidden.group(2))));
    return client.send(
        request(url)
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(BodyPublishers.ofString(body.toString()))
            .build(),
        BodyHandlers.ofString());
  }

  private static HttpRequest.Builder request(String url) {
    // Over TLS it offers HTTP/2, as a browser does.
    return HttpRequest.newBuilder(URI.create(url))
        .version(url.startsWith("https:") ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1)
        .timeout(Duration.ofMinutes(2));
  }

  private static String field(String name, String value) {
    return name + "=" + URLEncoder.encode(value, UTF_8);
  }

  private static String first(String pattern, String page) {
    Matcher found = Pattern.compile(pattern).matcher(page);
    assertThat(found.find()).as("%s in %s", pattern, page).isTrue();
    return found.group(1);
  }
}
