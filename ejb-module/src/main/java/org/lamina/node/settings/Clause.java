package org.lamina.node.settings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a setting such as "subject key=value key=value; subject key=value".
 *
 * @param place what an error calls it
 */
record Clause(String place, String subject, Map<String, String> options) {
  private static final int MAX_LENGTH = 16_384;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}&&[^\\t\\r\\n]]");
  private static final Pattern BETWEEN = Pattern.compile("[;\\r\\n]");
  private static final Pattern SPACE = Pattern.compile("\\s+");

  /** Semicolons or line breaks part the entries; empty ones are passed over. */
  static List<Clause> parseAll(String field, String text, List<String> keys) {
    if (text.length() > MAX_LENGTH || UNPRINTABLE.matcher(text).find()) {
      throw new InvalidSetting(
          field + " must have at most " + MAX_LENGTH + " characters, and no control characters");
    }
    return BETWEEN
        .splitAsStream(text)
        .map(String::strip)
        .filter(entry -> !entry.isEmpty())
        .map(entry -> parse(field + ", in \"" + entry + "\"", entry, keys))
        .toList();
  }

  @Nullable Long rate(String key) {
    String text = options.get(key);
    return text == null ? null : BitRate.parse(place + ": " + key, text);
  }

  InvalidSetting invalid(String cause) {
    return new InvalidSetting(place + ": " + cause);
  }

  private static Clause parse(String place, String entry, List<String> keys) {
    List<String> words = SPACE.splitAsStream(entry).toList();
    Clause clause = new Clause(place, words.get(0), new HashMap<>());
    for (String word : words.subList(1, words.size())) {
      String[] parts = word.split("=", 2);
      if (parts.length < 2 || !keys.contains(parts[0])) {
        throw clause.invalid(
            "after \""
                + clause.subject()
                + "\", \""
                + word
                + "\" must be "
                + String.join("=... or ", keys)
                + "=...; a semicolon starts the next entry");
      }
      if (clause.options.put(parts[0], parts[1]) != null) {
        throw clause.invalid(parts[0] + " is given twice");
      }
    }
    return clause;
  }
}
