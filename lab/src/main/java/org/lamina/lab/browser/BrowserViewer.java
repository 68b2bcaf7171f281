package org.lamina.lab.browser;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.lamina.lab.rig.Child;
import org.lamina.lab.rig.Workspace;

/** Headless Chromium at the player page, driven by W3C WebDriver. Times count from navigation. */
final class BrowserViewer {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern LISTENING = Pattern.compile("successfully on port (\\d+)");
  private static final int PATIENCE_MILLIS = 90_000;

  /** Runs before the page's own scripts. */
  private static final String OBSERVER =
      """
      window.seen = {stalls: 0, reduced: false};
      document.addEventListener('loadstart', ({target: video}) => {
        seen.pageLoaded ??= performance.now() / 1000;
        video.requestVideoFrameCallback((now) => seen.firstPicture ??= now / 1000);
        video.addEventListener('waiting', () => seen.stalls += video.currentTime > 0.5);
        video.addEventListener('timeupdate', () => {
          seen.quality = document.getElementById('quality').options[0]?.text;
          seen.reduced ||= seen.quality == 'Auto (reduced)';
        });
      }, true);
      """;

  private static final String AWAIT =
      """
      const [done] = arguments, video = document.querySelector('video');
      const timer = setInterval(() => {
        const failure = document.getElementById('failure');
        if (!failure.hidden || (%s)) {
          clearInterval(timer);
          done({...seen, now: performance.now() / 1000, failure: failure.hidden ? '' : failure.innerText,
              pictures: video.getVideoPlaybackQuality().totalVideoFrames});
        }
      }, 20);
      """;

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final String session;

  /** The browser ends with the workspace. */
  BrowserViewer(Workspace workspace) throws IOException, InterruptedException {
    Child driver = workspace.start("chromedriver", new ProcessBuilder("chromedriver", "--port=0"));
    String port =
        driver.await(
            "listen",
            Duration.ofMinutes(1),
            () ->
                LISTENING
                    .matcher(driver.output())
                    .results()
                    .findFirst()
                    .map(found -> found.group(1)));
    List<String> options =
        List.of(
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--autoplay-policy=no-user-gesture-required",
            "--user-data-dir=" + workspace.folder().resolve("chromium"));
    Map<String, ?> wanted =
        Map.of(
            "goog:chromeOptions",
            Map.of("args", options),
            "timeouts",
            Map.of("script", PATIENCE_MILLIS));
    String sessions = "http://127.0.0.1:" + port + "/session";
    session =
        sessions
            + "/"
            + post(sessions, Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                .path("sessionId")
                .asText();
    post(
        session + "/goog/cdp/execute",
        Map.of(
            "cmd", "Page.addScriptToEvaluateOnNewDocument", "params", Map.of("source", OBSERVER)));
  }

  /** Opens a player page, and returns the seconds until its first picture. */
  double open(URI page) throws IOException, InterruptedException {
    post(session + "/url", Map.of("url", page.toString()));
    return await("seen.firstPicture").path("firstPicture").asDouble();
  }

  /** Waits for a condition on {@code video} or {@code seen}, and returns what has been seen. */
  JsonNode await(String condition) throws IOException, InterruptedException {
    JsonNode seen =
        post(
            session + "/execute/async",
            Map.of("script", AWAIT.formatted(condition), "args", List.of()));
    if (!seen.path("failure").asText().isEmpty()) {
      throw new IOException("the player says: " + seen.path("failure").asText());
    }
    return seen;
  }

  private JsonNode post(String url, Map<String, ?> body) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        http.send(
            HttpRequest.newBuilder(URI.create(url))
                .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body)))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    JsonNode value = JSON.readTree(answer.body()).path("value");
    if (answer.statusCode() != 200) {
      throw new IOException("Chromium failed: " + value.path("message").asText());
    }
    return value;
  }
}
