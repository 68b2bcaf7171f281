package org.lamina.node.webcache.rules;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hc.client5.http.utils.DateUtils;

/** The header fields of a message, in order. Names match in any case. */
public record HeaderFields(List<Field> lines) {
  public static final HeaderFields NONE = new HeaderFields(List.of());

  private static final String TOKEN_MARKS = "_!#$%&'*+.^`|~-";
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0A-\\x1F\\x7F]");

  private static final Pattern ASCTIME = Pattern.compile("^(\\w+) (\\w+) (\\d+) (\\S+) (\\d+)$");

  /** One line. Control characters become spaces (RFC 9110, 5.5), so none can start another. */
  public record Field(String name, String value) {
    public Field {
      value = CONTROL.matcher(value).replaceAll(" ").strip();
    }

    String key() {
      return name.toLowerCase(Locale.ROOT);
    }
  }

  public HeaderFields {
    List<Field> named = new ArrayList<>(lines);
    named.removeIf(line -> !isToken(line.name()));
    lines = Collections.unmodifiableList(named);
  }

  /** The reverse of {@link #toString}. */
  public static HeaderFields parse(String text) {
    return new HeaderFields(
        text.lines()
            .map(line -> line.split(":", 2))
            .map(parts -> new Field(parts[0], parts.length > 1 ? parts[1] : ""))
            .toList());
  }

  public boolean has(String name) {
    return first(name).isPresent();
  }

  public Optional<String> first(String name) {
    for (Field line : lines) {
      if (line.name().equalsIgnoreCase(name)) {
        return Optional.of(line.value());
      }
    }
    return Optional.empty();
  }

  /** All lines of a name as one list; empty text if there is none. */
  public String joined(String name) {
    return !has(name) ? "" : values(name).collect(Collectors.joining(", "));
  }

  /** The members of a list of tokens, in lower case. */
  List<String> tokens(String name) {
    return Arrays.stream(joined(name).toLowerCase(Locale.ROOT).split(",", -1))
        .map(String::strip)
        .filter(token -> !token.isEmpty())
        .toList();
  }

  /** Empty if the field is missing or in none of HTTP's three date formats. */
  Optional<Instant> date(String name) {
    // The library does not read asctime, so that is put into the usual order.
    return first(name)
        .map(text -> ASCTIME.matcher(text.replace("  ", " 0")).replaceFirst("$1, $3 $2 $5 $4 GMT"))
        .map(DateUtils::parseStandardDate);
  }

  /** Those whose names, in lower case, pass a test. */
  HeaderFields only(Predicate<String> wanted) {
    return new HeaderFields(lines.stream().filter(line -> wanted.test(line.key())).toList());
  }

  public HeaderFields without(String... names) {
    return only(key -> Arrays.stream(names).noneMatch(key::equalsIgnoreCase));
  }

  /** Sets a field in place of all lines of its name. */
  public HeaderFields with(String name, String value) {
    return with(new HeaderFields(List.of(new Field(name, value))));
  }

  public HeaderFields with(HeaderFields newer) {
    return new HeaderFields(
        Stream.concat(lines.stream().filter(line -> !newer.has(line.name())), newer.lines.stream())
            .toList());
  }

  /** Adds a member at the end of a list. */
  public HeaderFields appending(String name, String member) {
    return with(name, has(name) ? joined(name) + ", " + member : member);
  }

  /** RFC 9110, 5.6.2. A loop, since each cache hit checks some hundred names. */
  private static boolean isToken(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c > 127 || !(Character.isLetterOrDigit(c) || TOKEN_MARKS.indexOf(c) >= 0)) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  private Stream<String> values(String name) {
    return lines.stream().filter(line -> line.name().equalsIgnoreCase(name)).map(Field::value);
  }

  @Override
  public String toString() {
    return lines.stream()
        .map(line -> line.name() + ": " + line.value() + "\n")
        .collect(Collectors.joining());
  }
}
