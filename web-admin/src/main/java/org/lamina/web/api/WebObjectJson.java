package org.lamina.web.api;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.store.StoredAmount;
import org.lamina.node.webcache.store.WebObject;

/** A stored response of an http(s) origin. */
public record WebObjectJson(
    String id,
    String origin,
    String path,
    int status,
    @Nullable String contentType,
    @Nullable Long length,
    long cachedBytes,
    boolean complete,
    long freshSeconds,
    String used) {
  static WebObjectJson of(StoredAmount stored, Instant now) {
    WebObject object = stored.object();
    return new WebObjectJson(
        object.id().toString(),
        object.name().origin(),
        object.name().maskedPath(),
        object.head().status(),
        object.head().fields().first("Content-Type").orElse(null),
        object.length() == ByteSpan.UNKNOWN ? null : object.length(),
        stored.bytes(),
        stored.complete(),
        object.head().freshFor(now).toSeconds(),
        object.used().truncatedTo(ChronoUnit.MILLIS).toString());
  }
}
