package org.lamina.e2e.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.e2e.Chromium;
import org.lamina.e2e.Node;
import org.openqa.selenium.By;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;

/** An origin's content in the Chromium of an administrator who is logged in to the console. */
class IsolationIT {
  private static final String MARK =
      "<script>document.documentElement.setAttribute('id','ran')</script>";

  private static WebOrigin origin;
  private static ChromeDriver browser;
  private static String home;

  @BeforeAll
  static void logIn() throws Exception {
    origin = new WebOrigin();
    home = "http://127.0.0.1:" + origin.node.httpPort() + "/";
    browser = Chromium.start();
    browser.get(home);
    browser.findElement(By.id("username")).sendKeys("admin");
    browser.findElement(By.id("password")).sendKeys(Node.PASSWORD + Keys.ENTER);
    await().atMost(Duration.ofMinutes(1)).until(browser::getCurrentUrl, home::equals);
  }

  @AfterAll
  static void stop() throws Exception {
    browser.quit();
    origin.close();
  }

  @ParameterizedTest
  @CsvSource({
    "page.html, text/html, <html>%s</html>",
    "mixed, 'video/mp4, text/html', <html>%s</html>",
    "page.svg, image/svg+xml, <svg xmlns='http://www.w3.org/2000/svg'>%s</svg>",
    "page.xhtml, application/xhtml+xml, <html xmlns='http://www.w3.org/1999/xhtml'>%s</html>"
  })
  void aScriptThatRunsAtItsOriginDoesNotAtTheNode(String path, String type, String page) {
    origin.serve(
        path,
        page.formatted(MARK).getBytes(UTF_8),
        "Content-Type: " + type,
        "Content-Security-Policy: sandbox allow-scripts allow-same-origin");
    browser.get(origin.url() + "/" + path);
    assertThat(browser.findElements(By.id("ran"))).hasSize(1);
    browser.get(origin.at(path));
    assertThat(browser.findElements(By.tagName("script"))).hasSize(1);
    assertThat(browser.findElements(By.id("ran"))).isEmpty();
    assertThat(browser.executeScript("return self.origin")).isEqualTo("null");
  }

  @Test
  void aPageWithoutATypeIsNotTakenForHtml() {
    origin.serve("untyped", ("<html>" + MARK).getBytes(UTF_8));
    browser.get(origin.at("untyped"));
    assertThat(browser.findElements(By.tagName("script"))).isEmpty();
  }

  @Test
  void aSoundOpenedByItsAddressLoads() throws IOException {
    var silence =
        new AudioInputStream(
            new ByteArrayInputStream(new byte[8000]),
            new AudioFormat(8000, 8, 1, false, false),
            8000);
    var file = new ByteArrayOutputStream();
    AudioSystem.write(silence, AudioFileFormat.Type.WAVE, file);
    origin.serve("sound", file.toByteArray(), "Content-Type: audio/wav");
    browser.get(origin.at("sound"));
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> browser.findElement(By.tagName("video")).getDomProperty("duration"), "1"::equals);
  }

  @Test
  void theLoginIsNeitherSeenNorChanged() {
    browser.get(home);
    var cookies = browser.manage().getCookies();
    Cookie login = browser.manage().getCookieNamed("lamina-" + origin.node.rtspPort());
    origin.serve(
        "cookies",
        "<p id='shown'>".getBytes(UTF_8),
        "Content-Type: text/html",
        "Set-Cookie: " + login.getName() + "=other; Path=/",
        "Clear-Site-Data: \"*\"");
    browser.get(origin.at("cookies"));
    assertThat(browser.findElements(By.id("shown"))).hasSize(1);

    browser.get(home);
    assertThat(browser.manage().getCookies()).isEqualTo(cookies);
    assertThat(browser.getPageSource())
        .contains("Disk in use")
        .containsPattern("in [1-9]\\d* web object");
    String basic =
        "Basic " + Base64.getEncoder().encodeToString(("admin:" + Node.PASSWORD).getBytes(UTF_8));
    assertThat(
            outcome(
                "fetch('%s', {headers: {Authorization: '%s'}}).then(r => r.status)",
                origin.at("cookies?basic"), basic))
        .isEqualTo("200");
    assertThat(origin.requests)
        .filteredOn(request -> request.target().startsWith("/pub/cookies"))
        .hasSize(2)
        .allSatisfy(
            request -> assertThat(request.fields()).doesNotContainKeys("Cookie", "Authorization"));
  }

  @Test
  void anOriginCannotAskForAPassword() {
    origin.on(
        "login",
        exchange -> {
          exchange.getResponseHeaders().set("WWW-Authenticate", "Basic realm=\"Lamina\"");
          exchange.sendResponseHeaders(401, -1);
        });
    browser.get(home);
    String fetch =
        "fetch('%s', {headers: %s}).then(r => [r.status, r.headers.get('WWW-Authenticate')])";
    assertThat(outcome(fetch, origin.at("login"), "{}")).isEqualTo("502,");
    assertThat(outcome(fetch, origin.at("login"), "{Authorization: 'Bearer a'}"))
        .isEqualTo("401,Bearer");
  }

  @Test
  void noServiceWorkerCanBeInstalled() {
    origin.serve(
        "worker.js",
        ";".getBytes(UTF_8),
        "Content-Type: text/javascript",
        "Service-Worker-Allowed: /");
    browser.get(home);
    for (String scope : List.of("/", origin.at(""))) {
      assertThat(
              outcome(
                  "navigator.serviceWorker.register('%s', {scope: '%s'})",
                  origin.at("worker.js"), scope))
          .contains("403");
    }
  }

  @Test
  void aPlayerElsewhereReadsWhatTheOriginLetsIt() {
    origin.serve("player", "<p>".getBytes(UTF_8), "Content-Type: text/html");
    origin.serve("open", "0123".getBytes(UTF_8), "Access-Control-Allow-Origin: *");
    origin.serve("closed", "0123".getBytes(UTF_8));
    browser.get(origin.url() + "/player");
    String fetch =
        "fetch('%s', {headers: {Range: 'bytes=1-2'}}).then(async r => [await r.text(), r.headers.get('Content-Range')])";
    assertThat(outcome(fetch, origin.at("open"))).isEqualTo("12,bytes 1-2/4");
    assertThat(outcome(fetch, origin.at("closed"))).startsWith("TypeError");
  }

  /** The value or the error of a promise in the open page, as text. */
  private static String outcome(String promise, String... values) {
    String script = promise.formatted((Object[]) values);
    return (String) browser.executeAsyncScript(script + ".then(String, String).then(arguments[0])");
  }
}
