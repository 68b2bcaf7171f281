package org.lamina.e2e;

import java.io.File;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Debian's browser, headless. */
public final class Chromium {
  private Chromium() {}

  public static ChromeDriver start() {
    // Without a driver's path Selenium would download one.
    var driver =
        new ChromeDriverService.Builder().usingDriverExecutable(new File("/usr/bin/chromedriver"));
    var options =
        new ChromeOptions()
            .addArguments(
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1280,900");
    return new ChromeDriver(driver.build(), options);
  }
}
