package org.lamina.adapter.peer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A body of {@code name: value} lines. A name may repeat, and unknown names are passed over. */
public final class BodyFields {
  public static final String TYPE = "text/parameters";

  private final Map<String, List<String>> values = new LinkedHashMap<>();

  static BodyFields parse(String body) {
    BodyFields fields = new BodyFields();
    body.lines()
        .map(line -> line.split(":", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> fields.add(parts[0], parts[1].strip()));
    return fields;
  }

  /** Its value must be one line. */
  public BodyFields add(String name, Object value) {
    values.computeIfAbsent(name, absent -> new ArrayList<>()).add(value.toString());
    return this;
  }

  List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  Optional<String> first(String name) {
    return all(name).stream().findFirst();
  }

  /**
   * @throws IllegalArgumentException if there is none
   */
  String one(String name) {
    return first(name)
        .orElseThrow(() -> new IllegalArgumentException("the field " + name + " is missing"));
  }

  /** A value that must have a form, with its groups. */
  static MatchResult read(Pattern form, String value) {
    Matcher matcher = form.matcher(value);
    if (!matcher.matches()) {
      throw new IllegalArgumentException("a field is malformed: " + value);
    }
    return matcher;
  }

  @Override
  public String toString() {
    StringBuilder body = new StringBuilder();
    values.forEach(
        (name, all) ->
            all.forEach(value -> body.append(name).append(": ").append(value).append("\r\n")));
    return body.toString();
  }
}
