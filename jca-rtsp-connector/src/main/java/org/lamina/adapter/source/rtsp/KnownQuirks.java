package org.lamina.adapter.source.rtsp;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.source.rtsp.client.UrlWindow;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.TimestampLeap;

/**
 * What fills have found out about titles and origins, for the fills after them. All of it is found
 * again if it is forgotten, at the price of a session. Safe on any thread.
 */
final class KnownQuirks {
  private static final int MAX_ENTRIES = 50_000;
  private static final Duration KEPT = Duration.ofHours(1);

  /** A recorder may fill a hole in. */
  private static final Duration HOLES_KEPT = Duration.ofMinutes(10);

  private static final int MAX_HOLES = 100;

  /** How an origin behaves, for all titles or for one. */
  enum Quirk {
    /** It plays the time that a Range names. */
    HEEDS_THE_RANGE,
    /** It plays the time that a URL names. */
    HEEDS_THE_URL,
    SENDS_NO_REPORTS,
    /** The block in which a seek lands does not come whole. */
    NEEDS_A_LEAD_IN,
    /** No seek can be placed, not even by a known frame. */
    HIDES_ITS_POSITION
  }

  private record Noted(Object subject, Quirk quirk) {}

  private record Step(UUID edition, int track, int before, int after, long seconds) {}

  private record End(UUID edition, long lastFingerprints) {}

  private final Cache<Object, Boolean> seen = cache(KEPT);
  private final Cache<UUID, List<RecordedSpans.Span>> holes = cache(HOLES_KEPT);

  private final Cache<Object, ShortLeaps> shortLeaps = cache(KEPT);
  private final Cache<Object, Long> seekErrors = cache(KEPT);

  /** One camera or title of an origin, whatever the times in the query. */
  static Object cameraOf(FillOrder order) {
    return List.of(order.upstream().url(), UrlWindow.withoutTimes(order.title().name().path()));
  }

  ShortLeaps shortLeaps(Object camera) {
    return shortLeaps.get(camera, absent -> new ShortLeaps());
  }

  /**
   * By how many microseconds a recorder's stated times have strayed, with no hole to explain it.
   */
  long seekError(Object camera) {
    return Objects.requireNonNullElse(seekErrors.getIfPresent(camera), 0L);
  }

  void noteSeekError(Object camera, long micros) {
    seekErrors.asMap().merge(camera, micros, Math::max);
  }

  void note(Object subject, Quirk quirk) {
    seen.put(new Noted(subject, quirk), true);
  }

  boolean has(Object subject, Quirk quirk) {
    return seen.getIfPresent(new Noted(subject, quirk)) != null;
  }

  /** Notes a leap, and says whether an earlier fill leapt between the same two frames. */
  boolean repeats(UUID edition, TimestampLeap leap) {
    return repeats(
        new Step(
            edition,
            leap.track(),
            leap.before(),
            leap.after(),
            Math.round(leap.to().minus(leap.from()).seconds())));
  }

  /** Notes an early end, and says whether an earlier fill ended with the same frames. */
  boolean repeatsEnd(UUID edition, long lastFingerprints) {
    return repeats(new End(edition, lastFingerprints));
  }

  /** The holes through which a recording's timestamps run on, in order. */
  List<RecordedSpans.Span> holes(UUID edition) {
    return Objects.requireNonNullElse(holes.getIfPresent(edition), List.of());
  }

  /**
   * A recording's times have proved wrong from a position on. A hole there explains it, or nothing
   * does.
   */
  void correct(UUID edition, MediaTime from, Optional<RecordedSpans.Span> hole) {
    holes.put(
        edition,
        Stream.concat(
                holes(edition).stream()
                    .filter(known -> known.from().isBefore(from))
                    .limit(MAX_HOLES),
                hole.stream())
            .toList());
  }

  private boolean repeats(Object event) {
    return seen.asMap().put(event, true) != null;
  }

  private static <K, V> Cache<K, V> cache(Duration kept) {
    return Caffeine.newBuilder()
        .maximumSize(MAX_ENTRIES)
        .expireAfterWrite(kept)
        .executor(Runnable::run)
        .build();
  }
}
