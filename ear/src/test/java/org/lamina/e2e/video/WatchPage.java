package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.awaitility.core.ConditionFactory;
import org.lamina.e2e.Chromium;
import org.lamina.e2e.Node;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** A viewer at the player page, in a Chromium of their own. */
final class WatchPage implements AutoCloseable {
  final ChromeDriver driver = Chromium.start();

  static String url(Site site, String path) {
    return "http://127.0.0.1:" + site.node.httpPort() + "/watch/" + site.name + "/" + path;
  }

  /** Loads the page anew, even if only the fragment differs. */
  void open(String url) {
    driver.get("about:blank");
    driver.get(url);
  }

  /** Presses Play if the page asks for that. */
  void play(String url) {
    open(url);
    until("!video.paused || !document.getElementById('play').hidden");
    if (driver.findElement(By.id("play")).isDisplayed()) {
      press(" ");
    }
  }

  void press(CharSequence keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** An expression's value, in which {@code video} is the page's element. */
  Object value(String expression) {
    return driver.executeScript(
        "const video = document.querySelector('video'); return " + expression);
  }

  double number(String expression) {
    return ((Number) value(expression)).doubleValue();
  }

  void until(String condition) {
    soon()
        .untilAsserted(
            () ->
                assertThat(value(condition))
                    .as(() -> condition + " at " + value("video?.currentTime") + " s of: " + text())
                    .isEqualTo(true));
  }

  void playsOn() {
    until("video.readyState > 1");
    until("video.currentTime > " + (number("video.currentTime") + 1.5));
  }

  void says(String... words) {
    soon().untilAsserted(() -> assertThat(text()).contains(words));
  }

  String text() {
    return driver.findElement(By.tagName("body")).getText();
  }

  /** Photographs the page at a phone's width and a laptop's, at each of which it must fit. */
  void inspect(String name) throws IOException {
    Path folder = Files.createDirectories(Node.DIST.resolveSibling("screenshots"));
    for (int width : new int[] {360, 1280}) {
      driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", width, "height", 760, "deviceScaleFactor", 1, "mobile", false));
      Files.write(
          folder.resolve("watch-" + name + "-" + width + ".png"),
          driver.getScreenshotAs(OutputType.BYTES));
      assertThat(number("document.documentElement.scrollWidth"))
          .as(name)
          .isLessThanOrEqualTo(width);
    }
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static ConditionFactory soon() {
    return await()
        .atMost(Duration.ofSeconds(90))
        .pollInterval(Duration.ofMillis(250))
        .ignoreExceptionsInstanceOf(WebDriverException.class);
  }
}
