package org.lamina.node.webcache.rules;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hc.core5.http.HeaderElement;
import org.apache.hc.core5.http.message.BasicHeaderValueParser;
import org.apache.hc.core5.http.message.ParserCursor;

/** A Cache-Control field (RFC 9111, 5.2). Of a repeated directive the first counts. */
record CacheControl(Map<String, String> arguments) {
  private static final BigInteger MAX_SECONDS = BigInteger.TWO.pow(31);

  static CacheControl of(HeaderFields fields) {
    String text = fields.joined("Cache-Control");
    Map<String, String> arguments = new HashMap<>();
    for (HeaderElement element :
        BasicHeaderValueParser.INSTANCE.parseElements(text, new ParserCursor(0, text.length()))) {
      String value = element.getValue();
      arguments.putIfAbsent(element.getName().toLowerCase(Locale.ROOT), value == null ? "" : value);
      // Some origins separate directives with semicolons, and a "private" must not get lost.
      Arrays.stream(element.getParameters())
          .forEach(more -> arguments.putIfAbsent(more.getName().toLowerCase(Locale.ROOT), ""));
    }
    return new CacheControl(arguments);
  }

  /** RFC 9111, 1.2.2. What is no number counts as zero. */
  static Duration deltaSeconds(String text) {
    return text.matches("\\d+")
        ? Duration.ofSeconds(new BigInteger(text).min(MAX_SECONDS).longValue())
        : Duration.ZERO;
  }

  boolean hasAny(String... names) {
    return Arrays.stream(names).anyMatch(arguments::containsKey);
  }

  Optional<Duration> seconds(String name) {
    return Optional.ofNullable(arguments.get(name)).map(CacheControl::deltaSeconds);
  }
}
