package org.lamina.node.webcache.rules;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hc.client5.http.utils.DateUtils;

/**
 * An origin's response without its body, and how long it is fresh (RFC 9111, 4.2).
 *
 * @param requested when the node sent the request
 * @param received when the head arrived
 * @param date of its Date field, kept since each cache hit needs it several times
 */
public record ResponseHead(
    int status, HeaderFields fields, Instant requested, Instant received, Instant date) {
  /** RFC 9110, 15.1. */
  private static final Set<Integer> HEURISTIC =
      Set.of(200, 203, 204, 206, 300, 301, 308, 404, 405, 410, 414, 501);

  private static final Duration LONGEST_GUESS = Duration.ofDays(1);

  /** RFC 9110, 6.6.1: a response without a date gets that of its arrival. */
  public ResponseHead(int status, HeaderFields fields, Instant requested, Instant received) {
    this(
        status,
        fields.date("Date").isPresent()
            ? fields
            : fields.with("Date", DateUtils.formatStandardDate(received)),
        requested,
        received,
        fields.date("Date").orElse(received.truncatedTo(ChronoUnit.SECONDS)));
  }

  public Duration age(Instant now) {
    Duration stated =
        fields.tokens("Age").stream()
            .findFirst()
            .map(CacheControl::deltaSeconds)
            .orElse(Duration.ZERO);
    Duration initial =
        Collections.max(
            List.of(elapsed(date(), received), stated.plus(elapsed(requested, received))));
    return initial.plus(elapsed(received, now));
  }

  /** Zero or negative once the response is stale. */
  public Duration freshFor(Instant now) {
    return explicitLifetime().or(this::guessedLifetime).orElse(Duration.ZERO).minus(age(now));
  }

  /** With the fields of a 304, save those that describe the stored bytes (RFC 9111, 3.2). */
  public ResponseHead freshenedBy(ResponseHead newer) {
    HeaderFields changes =
        newer.fields.without("Content-Length", "Content-Range", "Content-Encoding");
    return new ResponseHead(
        status, fields.without("Age").with(changes), newer.requested, newer.received);
  }

  /** As the head of the whole object, of which a 206 has brought a part. */
  public ResponseHead whole() {
    return status == 206
        ? new ResponseHead(
            200, fields.without("Content-Range", "Content-Digest"), requested, received)
        : this;
  }

  CacheControl directives() {
    return CacheControl.of(fields);
  }

  boolean allowsGuess() {
    return HEURISTIC.contains(status) || directives().hasAny("public");
  }

  Optional<Duration> explicitLifetime() {
    CacheControl directives = directives();
    return directives.seconds("s-maxage").or(() -> directives.seconds("max-age")).or(this::expiry);
  }

  /** An Expires that is no date lies in the past (5.3). */
  private Optional<Duration> expiry() {
    return fields.has("Expires")
        ? Optional.of(elapsed(date(), fields.date("Expires").orElse(Instant.EPOCH)))
        : Optional.empty();
  }

  private Optional<Duration> guessedLifetime() {
    return fields
        .date("Last-Modified")
        .filter(modified -> allowsGuess())
        .map(modified -> elapsed(modified, date()).dividedBy(10))
        .map(tenth -> Collections.min(List.of(tenth, LONGEST_GUESS)));
  }

  private static Duration elapsed(Instant from, Instant to) {
    return to.isAfter(from) ? Duration.between(from, to) : Duration.ZERO;
  }
}
