package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.assertj.core.api.SoftAssertions;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

/** An administrator at the console. Every step waits, since pages replace their parts meanwhile. */
public final class Browser implements AutoCloseable {
  private static final String UNLABELLED =
      """
      return [...document.querySelectorAll('input:not([type=hidden]), select, textarea')]
        .filter(i => i.offsetParent && !i.labels.length && !i.matches('[aria-label], [aria-labelledby]'))
        .map(i => i.id)""";

  private static final String CUT_OFF =
      """
      return [...document.querySelectorAll('main :is(.name, .address, h1)')]
        .filter(e => e.offsetParent && e.scrollWidth > e.clientWidth + 1)
        .map(e => e.innerText)""";
  private static final String TOO_WIDE = "return document.documentElement.scrollWidth > innerWidth";

  private final ChromeDriver driver = Chromium.start();
  private final String home;
  private final SoftAssertions faults = new SoftAssertions();

  public Browser(Node node) {
    home = "http://127.0.0.1:" + node.httpPort();
  }

  public void open(String path) {
    driver.get(home + path);
  }

  public void type(String id, CharSequence text) {
    soon()
        .untilAsserted(
            () -> {
              WebElement input = driver.findElement(By.id(id));
              input.clear();
              input.sendKeys(text);
            });
  }

  /** Gives the browser a time zone. */
  public void travelTo(String zone) {
    driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", zone));
  }

  /** Picks from a list by the words shown. */
  public void choose(String id, String label) {
    soon()
        .untilAsserted(
            () ->
                driver
                    .findElement(By.id(id))
                    .findElement(By.xpath("option[. = '" + label + "']"))
                    .click());
  }

  /** The text that a link leads to. */
  public String download(String id) {
    String fetch =
        "fetch(document.getElementById(arguments[0]).href).then(r => r.text()).then(arguments[1])";
    return String.valueOf(driver.executeAsyncScript(fetch, id));
  }

  /** By keyboard. */
  void press(By target) {
    soon().untilAsserted(() -> driver.findElement(target).sendKeys(Keys.ENTER));
  }

  public void press(String id) {
    press(By.id(id));
  }

  public void sees(String... words) {
    soon()
        .untilAsserted(
            () -> assertThat(driver.findElement(By.tagName("main")).getText()).contains(words));
  }

  /** Waits until so many elements match. */
  void finds(String selector, int count) {
    soon()
        .untilAsserted(
            () ->
                assertThat(driver.findElements(By.cssSelector(selector)))
                    .as("%s at %s", selector, driver.getCurrentUrl())
                    .hasSize(count));
  }

  /** Reloads a page that does not update itself until it says something. */
  void reloadsUntil(String... words) {
    soon()
        .untilAsserted(
            () -> {
              driver.navigate().refresh();
              assertThat(driver.findElement(By.tagName("main")).getText()).contains(words);
            });
  }

  /** Checks and photographs each page of the navigation. */
  void tour(String state) throws IOException {
    List<String> paths =
        driver.findElements(By.cssSelector(".top nav a")).stream()
            .map(link -> link.getDomAttribute("href"))
            .toList();
    assertThat(paths).hasSize(12);
    for (String path : paths) {
      open(path);
      inspect(state + "-" + (path.equals("/") ? "overview" : path.replaceAll("/|\\.xhtml", "")));
    }
  }

  /** At a tablet's width and a laptop's, it fits, is labelled, and has broken no rule. */
  public void inspect(String name) throws IOException {
    for (int width : new int[] {768, 1280}) {
      driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", width, "height", 1100, "deviceScaleFactor", 1, "mobile", false));
      photograph(name + "-" + width);
      faults
          .assertThat(driver.executeScript(TOO_WIDE))
          .as("%s is wider than %d", name, width)
          .isEqualTo(false);
      faults
          .assertThat(driver.executeScript(CUT_OFF))
          .as("what is cut off in %s at %d", name, width)
          .isEqualTo(List.of());
    }
    faults
        .assertThat(driver.findElements(By.cssSelector(".top nav [aria-current=page]")))
        .as("the place of %s", name)
        .hasSize(1);
    faults
        .assertThat(driver.executeScript(UNLABELLED))
        .as("inputs of %s with no label", name)
        .isEqualTo(List.of());
    faults
        .assertThat(
            driver.manage().logs().get("browser").getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE)))
        .as("the browser's errors at %s", name)
        .isEmpty();
  }

  @Override
  public void close() throws IOException {
    try {
      photograph("last");
    } finally {
      driver.quit();
    }
    faults.assertAll();
  }

  ChromeDriver driver() {
    return driver;
  }

  private void photograph(String name) throws IOException {
    Path folder = Files.createDirectories(Node.DIST.resolveSibling("screenshots"));
    Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  static ConditionFactory soon() {
    return await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptionsInstanceOf(WebDriverException.class);
  }
}
