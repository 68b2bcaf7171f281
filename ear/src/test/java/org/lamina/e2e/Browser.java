package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.stream.Stream;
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

  private static final String ROWS =
      "return [...document.querySelectorAll('main tbody tr')].map(row => row.innerText)";
  private static final String NEXT_PAGE =
      "return [...document.querySelectorAll('.pages a')].find(a => a.text === 'Next')?.getAttribute('href')";

  private static ChromeDriver shared;

  private final ChromeDriver driver;
  private final String home;
  private final SoftAssertions faults = new SoftAssertions();

  /** What a test does at the console. */
  public interface Visit {
    void run(Browser admin) throws Exception;
  }

  /** Starts a Chromium of its own, for a test that needs other logins, tabs or settings. */
  public Browser(Node node) {
    this(node, Chromium.start());
  }

  private Browser(Node node, ChromeDriver driver) {
    this.driver = driver;
    home = "http://127.0.0.1:" + node.httpPort();
  }

  /** Logs in as {@code admin}, in the one Chromium that all such visits take in turn. */
  public static synchronized void asAdmin(Node node, Visit visit) throws Exception {
    if (shared == null) {
      shared = Chromium.start();
      Runtime.getRuntime().addShutdownHook(new Thread(shared::quit));
    }
    var admin = new Browser(node, shared);
    try {
      admin.open("/account.xhtml");
      admin.type("username", "admin");
      admin.type("password", Node.PASSWORD + Keys.ENTER);
      admin.sees("You are logged in as");
      visit.run(admin);
    } finally {
      admin.photograph("last");
      shared.get("about:blank");
      shared.executeCdpCommand("Network.clearBrowserCookies", Map.of());
      shared.manage().logs().get("browser");
    }
    admin.faults.assertAll();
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

  /**
   * Opens a list, and waits for a row with all these words on any of its pages. Returns its text.
   */
  public String seesRow(String path, String... words) {
    List<String> rows = new ArrayList<>();
    Predicate<String> wanted = row -> Stream.of(words).allMatch(row::contains);
    soon()
        .untilAsserted(
            () -> {
              rows.clear();
              for (String page = path; page != null && rows.stream().noneMatch(wanted); ) {
                open(page);
                ((List<?>) driver.executeScript(ROWS)).forEach(row -> rows.add((String) row));
                page = (String) driver.executeScript(NEXT_PAGE);
              }
              assertThat(rows).as("the rows of %s, for %s", path, List.of(words)).anyMatch(wanted);
            });
    return rows.stream().filter(wanted).findFirst().orElseThrow();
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
    assertThat(paths).hasSize(13);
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
