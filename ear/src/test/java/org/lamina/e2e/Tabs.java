package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;

/** Two tabs of one browser, with what a test of forms does in them. The older one is in front. */
final class Tabs {
  private static final String MESSAGES =
      """
      return [...document.querySelectorAll('.notices :is(.success, .warning, .alert)')]
        .filter(box => box.offsetParent).map(box => {
          const place = box.getBoundingClientRect();
          const inView = place.top >= 0 && place.bottom <= innerHeight;
          return (inView ? '' : 'OFF SCREEN ') + box.classList[1] + ': ' + box.innerText})""";
  private static final String IDS =
      """
      return [...document.querySelectorAll('main form[method=post] :is(' + arguments[0] + ')')]
        .filter(control => control.offsetParent).map(control => control.id)""";
  private static final String CONTROLS =
      "return [...document.getElementById(arguments[0]).elements].filter(c => c.offsetParent).map(c => c.id)";
  private static final Pattern LATER_ROW = Pattern.compile(":[1-9]\\d+:");
  private static final String NOTE_SENDER =
      "jQuery(document).on('pfAjaxSend', (event, xhr, request) => window.sender = request.source)";

  private final Browser browser;
  private final ChromeDriver driver;
  private final String older;
  private final String newer;
  private final Set<String> walked = new HashSet<>();

  interface Steps {
    void run() throws Exception;
  }

  Tabs(Browser browser) {
    this.browser = browser;
    driver = browser.driver();
    older = driver.getWindowHandle();
    newer = driver.switchTo().newWindow(WindowType.TAB).getWindowHandle();
    driver.switchTo().window(older);
  }

  void inTheOther(String path, Steps steps) throws Exception {
    driver.switchTo().window(newer);
    try {
      browser.open(path);
      steps.run();
    } finally {
      driver.switchTo().window(older);
    }
  }

  /** Waits for exactly one message, in view, of the kind success, warning or alert. */
  void says(String kind, String... words) {
    Browser.soon()
        .untilAsserted(
            () ->
                assertThat(texts(MESSAGES))
                    .singleElement()
                    .asString()
                    .startsWith(kind + ": ")
                    .contains(words));
  }

  /** Waits for a question, and leaves it open. */
  void asks(String... words) {
    Browser.soon()
        .untilAsserted(
            () -> assertThat(driver.findElement(By.id("sure")).getText()).contains(words));
    assertThat(driver.switchTo().activeElement().getDomAttribute("id")).isEqualTo("sure:no");
  }

  void agrees() {
    browser.press("sure:yes");
  }

  void declines() {
    browser.press("sure:no");
  }

  String value(String id) {
    return driver.findElement(By.id(id)).getDomProperty("value");
  }

  void tick(String field, String label) {
    String path = "//*[@id='%s']//label[.='%s']".formatted(field, label);
    Browser.soon().untilAsserted(() -> click(driver, By.xpath(path)));
  }

  /** In the middle of the window, since a message covers its top. */
  static void click(ChromeDriver driver, By target) {
    WebElement element = driver.findElement(target);
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    element.click();
  }

  /** The values that are ticked, both in their inputs and to the eye. */
  List<String> ticked(String field) {
    return texts(
        "return [...document.getElementById(arguments[0]).querySelectorAll("
            + "'.ui-chkbox:has(.ui-state-active) :checked')].map(input => input.value)",
        field);
  }

  /**
   * With the network cut, presses Enter in each field of the page and then each button. Each must
   * end in one message, and leave its button working.
   *
   * @param buttons for each form, or single field, the button that Enter must press
   */
  void walkOffline(Map<String, String> buttons) {
    driver.executeScript(NOTE_SENDER);
    List<String> fields = texts(IDS, "input:not([type=hidden], [type=file]), select");
    assertThat(buttons.keySet())
        .allMatch(key -> fields.stream().anyMatch(id -> id.startsWith(key)));
    setOffline(true);
    try {
      for (String field : fields) {
        String button = buttons.getOrDefault(field, buttons.get(field.split(":", 2)[0]));
        assertThat(button).as("the button for %s", field).isNotNull();
        pressOffline(field, button);
      }
      List<String> all = texts(IDS, "button[type=submit]");
      assertThat(all).isNotEmpty();
      all.stream()
          .filter(button -> !LATER_ROW.matcher(button).find())
          .forEach(button -> pressOffline(button, button));
    } finally {
      setOffline(false);
    }
    forgetErrors();
  }

  /**
   * Walks a form that the browser sends by itself, with Enter in each field and on each button.
   * With the network cut the browser must say so, and with the network back the form must work.
   *
   * @param fill fills in the form, which is on the page at {@code path}
   * @param check waits for the form's result
   */
  void walkPlain(String path, String form, Steps fill, Steps check) throws Exception {
    browser.open(path);
    List<String> controls = texts(CONTROLS, form);
    assertThat(controls).hasSizeGreaterThan(1);
    for (String control : controls) {
      browser.open(path);
      fill.run();
      setOffline(true);
      try {
        enterIn(control);
        Browser.soon()
            .untilAsserted(
                () ->
                    assertThat(driver.findElement(By.tagName("body")).getText())
                        .as("Enter in %s", control)
                        .contains("ERR_INTERNET_DISCONNECTED"));
      } finally {
        setOffline(false);
      }
      browser.open(path);
      fill.run();
      enterIn(control);
      check.run();
    }
    walked.add(form);
    forgetErrors();
  }

  /** Presses Log out with the network cut. */
  void logOutOffline() {
    setOffline(true);
    try {
      enterIn("account:logout");
      says("alert", "Not done", "did not answer", "still be logged in");
    } finally {
      setOffline(false);
    }
    walked.add("account");
    forgetErrors();
  }

  /** The ids of the forms that have been sent with the network cut since the last call. */
  Set<String> takeWalked() {
    Set<String> forms = Set.copyOf(walked);
    walked.clear();
    return forms;
  }

  /** Presses a button while the network swallows requests, with the page's time limit shortened. */
  void pressStalled(String button) {
    driver.executeScript(
        NOTE_SENDER + "; jQuery.ajaxPrefilter(request => { request.timeout /= 100; })");
    driver.executeCdpCommand(
        "Fetch.enable", Map.of("patterns", List.of(Map.of("resourceType", "XHR"))));
    try {
      pressOffline(button, button);
    } finally {
      driver.executeCdpCommand("Fetch.disable", Map.of());
    }
    driver.navigate().refresh();
    forgetErrors();
  }

  /** Drops the browser's complaints about requests that were meant to fail. */
  void forgetErrors() {
    driver.manage().logs().get("browser");
  }

  private void pressOffline(String control, String button) {
    driver.executeScript("window.sender = null; notice.clear()");
    enterIn(control);
    says("alert", "Not ", "did not answer");
    assertThat(driver.executeScript("return window.sender"))
        .as("Enter in %s", control)
        .isEqualTo(button);
    assertThat(driver.findElement(By.id(button)).isEnabled()).as("%s works", button).isTrue();
    assertThat(driver.findElements(By.cssSelector(".ui-icon-loading"))).isEmpty();
    walked.add(button.split(":", 2)[0]);
  }

  private void enterIn(String control) {
    driver.executeScript("document.getElementById(arguments[0]).focus()", control);
    driver.switchTo().activeElement().sendKeys(Keys.ENTER);
  }

  private void setOffline(boolean offline) {
    driver.executeCdpCommand("Network.enable", Map.of());
    driver.executeCdpCommand(
        "Network.emulateNetworkConditions",
        Map.of("offline", offline, "latency", 0, "downloadThroughput", -1, "uploadThroughput", -1));
  }

  private List<String> texts(String script, Object... arguments) {
    return ((List<?>) driver.executeScript(script, arguments))
        .stream().map(String::valueOf).toList();
  }
}
