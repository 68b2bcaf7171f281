package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Chromium;
import org.lamina.e2e.Node;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

/** The users' page in Chromium, under the content security policy. */
class UsersPageIT {
  private ChromeDriver browser;

  @Test
  void aUserIsAddedChangedAndRemoved() throws Exception {
    Node node = Node.shared();
    String home = "http://127.0.0.1:" + node.httpPort() + "/";
    browser = Chromium.start();
    try {
      browser.get(home);
      find("#username").sendKeys("admin");
      find("#password").sendKeys(Node.PASSWORD + Keys.ENTER);
      awaitText("nav", "Users");
      browser.get(home + "users.xhtml");
      find("[id='user:name']").sendKeys("edsger");
      find("[id='user:password']").sendKeys("a pass phrase" + Keys.ENTER);
      awaitText("#notices", "edsger is added");

      find("[aria-label='Change edsger']").sendKeys(Keys.ENTER);
      awaitText("#user", "Change a user");
      find("[id='user:role'] [value=auditor]").click();
      find("[id='user:save']").click();
      awaitText("#notices", "edsger is changed");
      assertThat(node.api().get("/api/v1/users/edsger").json().getString("role"))
          .isEqualTo("auditor");

      find("[aria-label='Remove edsger']").click();
      awaitText(".ui-confirm-dialog", "edsger will be logged out");
      press("[id='users:confirm']");
      awaitText("#notices", "edsger is removed");
      assertThat(node.api().get("/api/v1/users/edsger").status()).isEqualTo(404);

      press("[id='directory:test']");
      awaitText("#notices", "The directory answers");
      browser.executeScript("document.forms.directory['jakarta.faces.ViewState'].value = '1:2'");
      press("[id='directory:test']");
      awaitText("#notices", "This page is out of date");
    } finally {
      browser.quit();
    }
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  /** A button is disabled for a moment after its last request. */
  private void press(String selector) {
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(() -> find(selector).sendKeys(Keys.ENTER));
  }

  private void awaitText(String selector, String text) {
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(() -> assertThat(find(selector).getText()).contains(text));
  }
}
