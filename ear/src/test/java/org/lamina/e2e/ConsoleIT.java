package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;

/** The console in Chromium. */
class ConsoleIT {
  private static final String PLAYER = "<img id=\"planted\" src=x> ]]> &amp; #{1+1}";
  private static final String PATH = "clip.mp4?<b/id=\"planted\">&amp;";

  private static Node node;
  private static ChromeDriver browser;
  private static String home;

  @BeforeAll
  static void start() throws IOException {
    node = Node.shared();
    home = "http://127.0.0.1:" + node.httpPort() + "/";
    browser = Chromium.start();
  }

  @AfterAll
  static void stop() {
    browser.quit();
  }

  @BeforeEach
  void comeAsAStranger() {
    browser.get(home + "login.xhtml");
    browser.manage().deleteAllCookies();
    browser.get(home);
  }

  @Test
  void aWrongPasswordOpensNothing() {
    submit("wrong");
    soon().untilAsserted(() -> assertThat(text("main")).contains("password is wrong"));
    browser.get(home);
    assertThat(browser.getCurrentUrl()).isEqualTo(home + "login.xhtml");
  }

  @Test
  void theCookieIsGuardedAndOpensOnlyTheConsoleUntilTheLogout() throws Exception {
    logIn();
    Cookie cookie = browser.manage().getCookieNamed("lamina-" + node.rtspPort());
    assertThat(cookie.isHttpOnly()).isTrue();
    assertThat(cookie.getSameSite()).isEqualTo("Lax");
    assertThat(browser.getPageSource()).doesNotContain(cookie.getValue());
    assertThat(statusWith(cookie, "")).isEqualTo(200);
    assertThat(statusWith(cookie, "api/v1/policy")).isEqualTo(401);

    browser.findElement(By.id("account:logout")).click();
    soon().until(browser::getCurrentUrl, (home + "login.xhtml")::equals);
    assertThat(statusWith(cookie, "")).isEqualTo(302);
  }

  @Test
  void anOpenPageGoesToTheLoginWhenItsSessionEnds() {
    logIn();
    browser.manage().deleteAllCookies();
    soon().untilAsserted(() -> assertThat(browser.getCurrentUrl()).endsWith("/login.xhtml"));
  }

  @Test
  void anErrorPageTellsNothingOfTheServer() {
    logIn();
    for (String path : List.of("nothing", "nothing.xhtml", "WEB-INF/page.xhtml")) {
      browser.get(home + path);
      assertThat(text("main")).startsWith("Not Found");
      assertThat(browser.getPageSource()).doesNotContain("Payara", "Exception");
    }
  }

  @Test
  void aViewingAndItsTitleAppearLiveAndTheirTextStaysText(@TempDir Path clips) throws Exception {
    logIn();
    Process player = null;
    try (var origin = new ClipOrigin(clips, 120, "160x90")) {
      node.api().putOrigin("console", origin.url());
      String address = node.rtspUrl("console", PATH);
      player = ClipOrigin.play(address, PLAYER);

      browser.get(home + "viewings.xhtml?search=console/");
      soon().untilAsserted(() -> assertThat(text("#viewings")).contains(PLAYER, PATH, "Playing"));
      assertThat(browser.findElements(By.id("planted"))).isEmpty();
      browser.get(home + "title.xhtml?id=" + only("/api/v1/titles?origin=console").getString("id"));
      assertThat(text("#address")).isEqualTo(address);
      assertThat(browser.findElements(By.id("planted"))).isEmpty();
      assertThat(only("/api/v1/viewings").getString("player")).isEqualTo(PLAYER);
      soon().until(() -> !only("/api/v1/titles?origin=console").getJsonArray("spans").isEmpty());
      soon().until(() -> !browser.findElements(By.cssSelector(".map path.locked[d^=M]")).isEmpty());

      player.destroy();
      soon().until(() -> !node.api().get("/api/v1/viewings").body().contains("\"console\""));
      String title = "/api/v1/titles/" + only("/api/v1/titles?origin=console").getString("id");
      assertThat(node.api().get(title).json().getString("path")).isEqualTo(PATH);
      assertThat(node.api().send("DELETE", title + "/cache", "").status()).isEqualTo(204);
      assertThat(node.api().get(title).json().getInt("cachedBytes")).isZero();

      String order =
          Json.createObjectBuilder()
              .add("origin", "console")
              .add("path", PATH)
              .add("seconds", 1)
              .add("pin", true)
              .build()
              .toString();
      assertThat(node.api().send("POST", "/api/v1/preloads", order).status()).isEqualTo(202);
      soon()
          .untilAsserted(
              () -> assertThat(text("main")).contains(PATH, "Pinned", "Preload Done", "Spectrum"));
      for (String page :
          List.of("titles.xhtml?origin=console", "popularity.xhtml", "preloads.xhtml")) {
        soon()
            .untilAsserted(
                () -> {
                  browser.get(home + page);
                  assertThat(text("main"))
                      .contains(page.startsWith("popularity") ? "Base layer" : PATH);
                });
        assertThat(browser.findElements(By.id("planted"))).isEmpty();
      }
      assertThat(browser.findElements(By.id("planted"))).isEmpty();
      node.api().send("DELETE", title + "/pin", "");
      node.api().send("DELETE", title.replace("titles", "preloads"), "");
    } finally {
      if (player != null) {
        player.destroyForcibly();
      }
      node.api().send("DELETE", "/api/v1/origins/console", "");
    }
  }

  /** The one item of a list that belongs to this test's origin. */
  private static JsonObject only(String list) throws Exception {
    List<JsonObject> items =
        node.api().get(list).json().getJsonArray("items").stream()
            .map(JsonValue::asJsonObject)
            .filter(item -> item.getString("origin").equals("console"))
            .toList();
    assertThat(items).hasSize(1);
    return items.get(0);
  }

  private static int statusWith(Cookie cookie, String path) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(home + path))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Cookie", cookie.getName() + "=" + cookie.getValue());
    return HttpClient.newHttpClient().send(request.build(), BodyHandlers.discarding()).statusCode();
  }

  private static void logIn() {
    submit(Node.PASSWORD);
    soon().untilAsserted(() -> assertThat(text("main")).contains("Disk in use"));
    assertThat(browser.getCurrentUrl()).isEqualTo(home);
  }

  private static void submit(String password) {
    browser.findElement(By.id("username")).sendKeys("admin");
    browser.findElement(By.id("password")).sendKeys(password + Keys.ENTER);
  }

  private static String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  /** The page replaces its parts while they are being read. */
  private static ConditionFactory soon() {
    return await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptionsInstanceOf(WebDriverException.class);
  }
}
