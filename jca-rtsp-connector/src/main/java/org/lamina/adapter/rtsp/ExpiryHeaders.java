package org.lamina.adapter.rtsp;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Validity;

/**
 * The headers that say how long a description holds (RFC 2326 section 12.8). Between nodes, Age
 * (RFC 9111 section 5.1) keeps a chain of copies within one lifetime.
 */
public final class ExpiryHeaders {
  /** A node's validator need not be a date, so it cannot travel as Last-Modified. */
  private static final String VALIDATOR = "Lamina-Validator";

  private static final Pattern MAX_AGE =
      Pattern.compile("(?i)(?:^|,)\\s*+max-age\\s*+=\\s*+\"?(\\d{1,10})");
  private static final Pattern NO_STORE = Pattern.compile("(?i)\\b(no-store|private)\\b");
  private static final Pattern NO_CACHE = Pattern.compile("(?i)\\bno-cache\\b");
  private static final Pattern REVALIDATE = Pattern.compile("(?i)\\b(must|proxy)-revalidate\\b");

  /** RTSP servers write the day's name in many ways, and it says nothing. */
  private static final Pattern DAY_NAME = Pattern.compile("^\\p{Alpha}+,\\s*");

  /** A server that has no such time gives the present one. */
  private static final Duration JUST_NOW = Duration.ofSeconds(5);

  private ExpiryHeaders() {}

  public static Validity of(Headers answer, boolean growing, Instant now) {
    Instant date = time(answer, "Date").orElse(now);
    String validator =
        time(answer, "Last-Modified")
            .filter(modified -> Duration.between(modified, date).abs().compareTo(JUST_NOW) > 0)
            .map(Instant::toString)
            .orElse("");
    return new Validity(
        answer.first(VALIDATOR).filter(text -> text.matches("[!-~]{1,100}")).orElse(validator),
        lifetime(answer, date),
        growing,
        answer
            .first("Age")
            .filter(text -> text.matches("\\d{1,11}"))
            .map(text -> Duration.ofSeconds(Long.parseLong(text)))
            .orElse(Duration.ZERO),
        caching(answer));
  }

  public static Caching caching(Headers answer) {
    String control = String.join(",", answer.all("Cache-Control"));
    if (NO_STORE.matcher(control).find()) {
      return Caching.NO_STORE;
    }
    if (NO_CACHE.matcher(control).find()) {
      return Caching.NO_CACHE;
    }
    return REVALIDATE.matcher(control).find() ? Caching.MUST_REVALIDATE : Caching.UNRESTRICTED;
  }

  /** What a node tells a child with its answer to PLAY. */
  public static Headers headers(Caching caching) {
    return switch (caching) {
      case UNRESTRICTED -> new Headers();
      case MUST_REVALIDATE -> new Headers().add("Cache-Control", "must-revalidate");
      case NO_CACHE -> new Headers().add("Cache-Control", "no-cache");
      case NO_STORE -> new Headers().add("Cache-Control", "no-store");
    };
  }

  /** What a node tells a child with its answer to DESCRIBE. */
  public static Headers headers(Validity validity) {
    Headers headers = headers(validity.caching());
    Duration lifetime = validity.lifetime();
    if (lifetime != null) {
      headers
          .add("Cache-Control", "max-age=" + lifetime.toSeconds())
          .add("Age", validity.ageSeconds());
    }
    return validity.validator().isEmpty() ? headers : headers.add(VALIDATOR, validity.validator());
  }

  /** An Expires that cannot be read, such as 0, has passed. */
  private static @Nullable Duration lifetime(Headers answer, Instant date) {
    String control = String.join(",", answer.all("Cache-Control"));
    Matcher maxAge = MAX_AGE.matcher(control);
    Caching caching = caching(answer);
    if (caching == Caching.NO_STORE || caching == Caching.NO_CACHE) {
      return Duration.ZERO;
    }
    if (maxAge.find()) {
      return Duration.ofSeconds(Long.parseLong(maxAge.group(1)));
    }
    if (answer.first("Expires").isPresent()) {
      return Duration.between(date, time(answer, "Expires").filter(date::isBefore).orElse(date));
    }
    return caching == Caching.MUST_REVALIDATE ? Duration.ZERO : null;
  }

  private static Optional<Instant> time(Headers answer, String name) {
    try {
      return answer
          .first(name)
          .map(text -> DAY_NAME.matcher(text).replaceFirst("").replace("UTC", "GMT"))
          .map(text -> DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
    } catch (DateTimeException unreadable) {
      return Optional.empty();
    }
  }
}
