package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Short names for browsers, whose User-Agent headers all start alike. */
@Named
@ApplicationScoped
public class PlayerNames {
  /** A header also names those that its browser or system is like, which stand later here. */
  private static final List<Map.Entry<String, String>> BROWSERS =
      List.of(
          Map.entry("Edg", "Edge"),
          Map.entry("OPR/", "Opera"),
          Map.entry("Firefox/", "Firefox"),
          Map.entry("FxiOS/", "Firefox"),
          Map.entry("Chrome/", "Chrome"),
          Map.entry("CriOS/", "Chrome"),
          Map.entry("Safari/", "Safari"));

  private static final List<String> SYSTEMS =
      List.of("Android", "iPhone", "iPad", "Windows", "Mac", "Linux");

  /** Such as "Firefox on Windows". Any other player's header stays as it is. */
  public String of(String userAgent) {
    Optional<String> system = SYSTEMS.stream().filter(userAgent::contains).findFirst();
    return BROWSERS.stream()
        .filter(browser -> userAgent.startsWith("Mozilla/") && userAgent.contains(browser.getKey()))
        .findFirst()
        .map(browser -> browser.getValue() + system.map(" on "::concat).orElse(""))
        .orElse(userAgent);
  }
}
