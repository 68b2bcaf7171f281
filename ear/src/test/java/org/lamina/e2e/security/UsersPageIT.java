package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Chromium;
import org.lamina.e2e.Node;
import org.lamina.e2e.Slapd;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;

/** The users' page in Chromium, under the content security policy. */
class UsersPageIT {
  private static final String PHRASE = "a pass phrase";

  private ChromeDriver browser;

  @Test
  void aUserIsAddedChangedAndRemoved() throws Exception {
    Node node = Node.shared();
    String home = "http://127.0.0.1:" + node.httpPort() + "/";
    browser = Chromium.start();
    try {
      browser.get(home + "users.xhtml");
      logIn("admin", Node.PASSWORD);
      awaitText("h1", "Users");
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
      awaitText("dialog", "edsger will be logged out. Nobody can then log in");
      press("[id='sure:yes']");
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

  @Test
  void aLinkOutlastsTheLoginAndLogOutAlwaysEndsTheSession() throws Exception {
    Node node = Node.shared();
    String home = "http://127.0.0.1:" + node.httpPort() + "/";
    Slapd.shared().addUser("barbara", "operator");
    putUser(node, "barbara", "admin");
    putUser(node, "niklaus", "admin");
    browser = Chromium.start();
    try {
      String link = home + "users.xhtml?from=Gr%C3%BC%C3%9Fe&a=%22b%22";
      browser.get(link);
      logIn("niklaus", "a slip");
      awaitText("main", "password is wrong");
      logIn("niklaus", PHRASE);
      awaitText("h1", "Users");
      assertThat(browser.getCurrentUrl()).isEqualTo(link);

      find("[aria-label='Remove barbara']").click();
      awaitText("dialog", "can then log in with the directory's password, as operator");
      press("[id='sure:yes']");
      awaitText("#notices", "barbara is removed. The LDAP directory has a user of this name too");

      putUser(node, "niklaus", "auditor");
      logOut(home);

      logIn("niklaus", PHRASE);
      awaitText("header", "niklaus");
      String older = browser.getWindowHandle();
      browser.switchTo().newWindow(WindowType.TAB).get(home + "login.xhtml");
      logIn("barbara", Slapd.PASSWORD);
      awaitText("header", "barbara");
      browser.switchTo().window(older);
      logOut(home);
    } finally {
      browser.quit();
    }
  }

  private static void putUser(Node node, String name, String role) throws Exception {
    String body = "{\"role\": \"%s\", \"password\": \"%s\"}".formatted(role, PHRASE);
    assertThat(node.api().send("PUT", "/api/v1/users/" + name, body).status()).isBetween(200, 201);
  }

  private void logIn(String user, String password) {
    find("#username").clear();
    find("#username").sendKeys(user);
    find("#password").sendKeys(password + Keys.ENTER);
  }

  /** Ends at the login for a page that does not update itself. */
  private void logOut(String home) {
    press("[id='account:logout']");
    awaitText("main", "User name");
    browser.get(home + "account.xhtml");
    awaitText("main", "User name");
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
