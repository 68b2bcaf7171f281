package org.lamina.node.access;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.node.settings.InvalidSetting;

/**
 * The short answer to who may watch an origin, as given with the origin itself: in {@code --allow},
 * the API's field {@code allow}, or the console.
 *
 * @param networks empty for anyone
 */
public record Allow(List<String> networks) {
  public static final String ANYONE = "anyone";

  /** Reads {@value #ANYONE}, or networks apart by commas or spaces. */
  public static Allow parse(String text) {
    List<String> words = words(text, "[,\\s]+");
    if (words.equals(List.of(ANYONE))) {
      return new Allow(List.of());
    }
    String form = "allow must be " + ANYONE + ", or networks such as 10.1.0.0/16, fd00::/8";
    if (words.isEmpty()) {
      throw new InvalidSetting(form);
    }
    try {
      return new Allow(Rules.NOBODY.withNetworks(words).networks());
    } catch (InvalidSetting malformed) {
      throw new InvalidSetting(form + " (" + malformed.getMessage() + ")");
    }
  }

  /** Reads the setting {@code lamina.allow}: NAME=NETWORKS entries, separated by white space. */
  static Map<String, Allow> byOrigin(String setting) {
    Map<String, String> joined = new LinkedHashMap<>();
    for (String entry : words(setting, "\\s+")) {
      String[] parts = entry.split("=", 2);
      joined.merge(parts[0], parts.length < 2 ? "" : parts[1], (one, next) -> one + "," + next);
    }
    Map<String, Allow> allowed = new LinkedHashMap<>();
    joined.forEach(
        (origin, text) -> {
          try {
            allowed.put(origin, parse(text));
          } catch (InvalidSetting malformed) {
            throw new InvalidSetting("--allow " + origin + ": " + malformed.getMessage());
          }
        });
    return allowed;
  }

  public boolean isAnyone() {
    return networks.isEmpty();
  }

  static List<String> words(String text, String separator) {
    return Stream.of(text.split(separator, -1)).filter(word -> !word.isEmpty()).toList();
  }
}
