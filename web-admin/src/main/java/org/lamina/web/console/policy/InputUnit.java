package org.lamina.web.console.policy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Sizes;

/** How a field's value is written and typed. */
enum InputUnit {
  SIZE,
  DURATION,
  PERCENT,
  WHOLE,
  DECIMAL,
  TEXT,
  LINES,
  CHOICE;

  private record Span(String name, long seconds, String spellings) {}

  private static final List<Span> SPANS =
      List.of(
          new Span("week", 604_800, "w|weeks?"),
          new Span("day", 86_400, "d|days?"),
          new Span("hour", 3600, "h|hrs?|hours?"),
          new Span("minute", 60, "mins?|minutes?"),
          new Span("second", 1, "|s|secs?|seconds?"));
  private static final Pattern AMOUNT = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?([a-z]*)");

  /** A comma before three digits could separate thousands, so it is not read as a point. */
  private static final Pattern DECIMAL_COMMA = Pattern.compile(",(?=\\d{1,2}(?!\\d))");

  /** The text that an input shows for a stored value. */
  String write(String stored) {
    return switch (this) {
      case SIZE -> Sizes.exactly(Long.parseLong(stored));
      case DURATION -> duration(Long.parseLong(stored));
      case DECIMAL -> new BigDecimal(stored).stripTrailingZeros().toPlainString();
      case PERCENT, WHOLE, TEXT, LINES, CHOICE -> stored;
    };
  }

  /**
   * The value to store for a typed text.
   *
   * @throws InvalidSetting if the text is no value of this unit
   */
  String read(String field, String typed) {
    String text = typed.replaceAll("\\h", " ").replace("\r", "").strip();
    String number = DECIMAL_COMMA.matcher(text).replaceAll(".");
    return switch (this) {
      case SIZE ->
          Sizes.parse(number)
              .orElseThrow(() -> invalid(field, "a size, such as 50 GB or 1.5 TB"))
              .toString();
      case DURATION -> seconds(field, number);
      case PERCENT -> whole(field, text.replaceFirst(" ?%$", ""));
      case WHOLE -> whole(field, text);
      case DECIMAL -> {
        if (!number.matches("-?(\\d{1,15}|\\d{0,15}\\.\\d{1,20})")) {
          throw invalid(field, "a number, such as 0.5");
        }
        yield number;
      }
      case TEXT, LINES, CHOICE -> text;
    };
  }

  /** A refusal by the policy, which counts in bytes and seconds, in this unit. */
  String reword(String message) {
    return switch (this) {
      case SIZE ->
          Pattern.compile("(\\d{4,18})( bytes)?")
              .matcher(message)
              .replaceAll(bytes -> leastSize(bytes.group(1)));
      case DURATION -> message.replaceFirst("\\d$", "$0 seconds");
      default -> message;
    };
  }

  /** A refusal names a least size. It is rounded up, so that typing the figure shown is enough. */
  private static String leastSize(String bytes) {
    return Sizes.exactly(
        new BigDecimal(bytes).round(new MathContext(3, RoundingMode.UP)).longValue());
  }

  private static String whole(String field, String text) {
    if (!text.matches("-?\\d{1,9}")) {
      throw invalid(field, "a whole number");
    }
    return text;
  }

  private static String duration(long seconds) {
    for (Span span : SPANS.subList(1, SPANS.size())) {
      if (seconds > 0 && seconds % span.seconds() == 0) {
        long count = seconds / span.seconds();
        return count + " " + span.name() + (count == 1 ? "" : "s");
      }
    }
    return "0";
  }

  private static String seconds(String field, String text) {
    Matcher amount = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
    if (amount.matches()) {
      for (Span span : SPANS) {
        if (amount.group(2).matches(span.spellings())) {
          return Long.toString(Math.round(Double.parseDouble(amount.group(1)) * span.seconds()));
        }
      }
    }
    throw invalid(field, "a length of time, such as 90 minutes, 12 hours or 7 days");
  }

  private static InvalidSetting invalid(String field, String what) {
    return new InvalidSetting(field + " must be " + what);
  }
}
