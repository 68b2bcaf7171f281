package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;

/** The console's page of who may watch. */
class AccessPageIT {
  private static final String RULES = "/api/v1/origins/guarded/access";

  private ChromeDriver browser;

  @Test
  void aNewOriginIsTestedByAPlainNameAndOpenedToAnyoneOnlyAfterAQuestion() throws Exception {
    Node node = Node.shared();
    Browser.asAdmin(
        node,
        admin -> {
          admin.open("/origin.xhtml");

          admin.type("origin:name", "for-anyone");
          admin.type("origin:url", "rtsp://127.0.0.1:9");
          admin.type("origin:path", "Grüße, 100% sure.mp4" + Keys.ENTER);
          admin.sees("nothing listens on that port");
          admin.type("origin:allow", "anyone" + Keys.ENTER);
          admin.sees("Open for-anyone to everyone?");
          assertThat(node.api().get("/api/v1/origins/for-anyone").status()).isEqualTo(404);
          admin.press(By.xpath("//button[normalize-space()='Open it']"));
          admin.sees("The origin for-anyone is saved");
        });
    assertThat(node.api().get("/api/v1/origins/for-anyone/access").json().getBoolean("open"))
        .isTrue();
    node.api().send("DELETE", "/api/v1/origins/for-anyone", "");
  }

  @Test
  void anAdministratorClosesAnOriginSignsAnAddressAndOpensItAgain() throws Exception {
    Node node = Node.shared();
    node.api().putOrigin("guarded", "rtsp://127.0.0.1:9");
    String home = "http://127.0.0.1:" + node.httpPort();
    browser = Chromium.start();
    try {
      browser.get(home + "/login.xhtml");
      browser.findElement(By.cssSelector("input[type=text]")).sendKeys("admin");
      browser
          .findElement(By.cssSelector("input[type=password]"))
          .sendKeys(Node.PASSWORD, Keys.ENTER);
      expect("account", "Log out");
      browser.get(home + "/access.xhtml?origin=guarded");
      expect("origins", "guarded\nOnly this machine and registered peers");

      type("viewers:name", "eve");
      type("viewers:password", "eves-password");
      click("#viewers\\:save");
      expect("rules:accounts", "eve");

      Tabs.click(browser, By.xpath("//*[@id='rules:accounts']//label[.='eve']"));
      click("#rules\\:signed .ui-chkbox-box");
      type("rules:networks", "10.1.0.0/16\nfd00::/8");
      click("#rules\\:save");
      expect(
          "origins",
          "Anyone in 10.1.0.0/16, fd00::/8\nWhoever logs in as eve\nWhoever has a signed");

      type("sign:source", "guarded");
      type("sign:path", "talks/<b>a.mp4");
      click("#sign\\:make");
      expect("sign:made", "can watch guarded/talks/<b>a.mp4 until");
      expect("signed-url", "/guarded/talks/%3Cb%3Ea.mp4");
      browser.findElement(By.id("sign:path")).clear();
      type("sign:path", "100% sure.mp4" + Keys.ENTER);
      expect("sign:made", "can watch guarded/100% sure.mp4 until");
      expect("signed-url", "/guarded/100%25%20sure.mp4");
      Path shots = Files.createDirectories(Node.DIST.resolveSibling("screenshots"));
      Files.write(
          shots.resolve("access.png"),
          browser.findElement(By.id("main")).getScreenshotAs(OutputType.BYTES));

      click("button[aria-label='Remove eve']");
      confirm();
      expect("notices", "eve is removed");
      assertThat(node.api().get(RULES).json().getJsonArray("accounts")).isEmpty();
      click("#rules\\:open");
      confirm();
      expect("notices", "guarded is now open");
      assertThat(node.api().get(RULES).json().getBoolean("open")).isTrue();
    } finally {
      browser.quit();
      node.api().send("DELETE", "/api/v1/origins/guarded", "");
    }
  }

  private void confirm() {
    click("#sure\\:yes");
  }

  private void type(String id, String text) {
    browser.findElement(By.id(id)).sendKeys(text);
  }

  /** A dialog takes a moment to come and to go. */
  private void click(String selector) {
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .untilAsserted(() -> Tabs.click(browser, By.cssSelector(selector)));
  }

  private void expect(String id, String text) {
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .untilAsserted(() -> assertThat(browser.findElement(By.id(id)).getText()).contains(text));
  }
}
