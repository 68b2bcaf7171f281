package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.FillExtent;

/**
 * Decides whether a title has ended when its origin sends no more. It has if its range is covered.
 * An origin announces the end when it fails too, so an earlier one counts only when a second fill
 * has ended with the same frames, and no seek finds footage after them.
 */
record EndProof(
    UUID edition,
    MediaTime duration,
    Tracks tracks,
    FillSessions sessions,
    KnownQuirks quirks,
    KeyFrameLog log) {
  /** How near the end the media must come, in microseconds, when durations are whole seconds. */
  private static final long ROUNDED = 1_100_000;

  /** The same when they are exact. */
  private static final long EXACT = 150_000;

  private static final long SECOND = 1_000_000;

  /** How the media has stopped. */
  enum Stop {
    /** With a BYE or the like. */
    SAID,
    /** The session still answers. */
    SILENT,
    BROKEN
  }

  /** What that means. */
  sealed interface Verdict {}

  /**
   * @param early whether the footage is shorter than the title
   */
  record Ended(boolean early) implements Verdict {}

  /** The recorder ends its session at a gap, and has more from this key frame on. */
  record Gap(Landmark next) implements Verdict {}

  /** A second fill has to show whether it ends here. */
  record InDoubt() implements Verdict {}

  record CutShort() implements Verdict {}

  /** The seek that was to settle it has failed. */
  record Unchecked(String cause) implements Verdict {}

  /** Whether the media has come so near the end that silence may be how the origin ends it. */
  boolean isNear(FillExtent reach) {
    return !reach.isEmpty() && left(reach) <= reach.lastStep() + ROUNDED;
  }

  /** Whether no track can lack more than its very last frames. */
  boolean isCovered(FillExtent reach) {
    return !reach.isEmpty()
        && left(reach) <= reach.lastStep() + EXACT / 3
        && !reach.isRagged(EXACT / 3);
  }

  /** Whether it has lasted so exactly as long as the title that it can have no hole. */
  boolean fitsExactly(FillExtent reach) {
    return fits(reach) && reach.reaches(duration) && left(reach) > 0;
  }

  /** Whether the footage has lasted about as long as the title. */
  boolean fits(FillExtent reach) {
    return !reach.isEmpty() && Math.abs(left(reach)) <= Math.min(SECOND, reach.lastStep()) + EXACT;
  }

  /**
   * Whether it has ended, with no need to ask the origin again.
   *
   * @param placed whether the times count from the title's start, or from a proved position
   */
  boolean isPlain(Stop stop, FillExtent reach, boolean placed) {
    if (reach.isEmpty() || !placed) {
      return false;
    }
    if (stop == Stop.SAID) {
      return reach.reaches(duration);
    }
    long lasts = stop == Stop.SILENT ? reach.lastStep() : Math.min(SECOND, reach.lastStep());
    return reach.reaches(duration) && !reach.isRagged(EXACT) && left(reach) <= lasts + EXACT;
  }

  /** For a stop that is not plain. Call once the fill's own session has gone. */
  CompletableFuture<Verdict> judge(Stop stop, FillExtent reach) {
    boolean rounded =
        stop == Stop.SILENT && (tracks.spans() != null || duration.micros() % SECOND == 0);
    if (reach.isEmpty()
        || (stop != Stop.SAID && left(reach) > reach.lastStep() + (rounded ? ROUNDED : EXACT))) {
      return completedFuture(new CutShort());
    }
    if (!quirks.repeatsEnd(edition, reach.lastFingerprints())) {
      return completedFuture(new InDoubt());
    }
    if (stop != Stop.SAID) {
      return completedFuture(new Ended(false));
    }
    MediaTime front = new MediaTime(reach.front());
    if (left(reach) <= reach.usualStep() + ROUNDED) {
      return lookAtTheLastKeyFrame(front);
    }
    MediaTime last = nearTheEnd();
    CompletableFuture<Verdict> verdict =
        tracks.spans() == null
            ? lookAt(last, front, false)
            : lookAt(FillSessions.nudged(front.plus(new MediaTime(SECOND))), front, true)
                .thenCompose(
                    next ->
                        next instanceof Ended ? lookAt(last, front, false) : completedFuture(next));
    return verdict.exceptionally(EndProof::unchecked);
  }

  /**
   * For an origin that says it has ended, after timestamps that have run on through a hole. The
   * front is then too early by the hole's length, which a seek for the last key frame shows.
   */
  CompletableFuture<Verdict> judgeAfterAHole(FillExtent reach) {
    return sessions
        .look(nearTheEnd())
        .<Verdict>thenApply(
            seen ->
                seen.filter(last -> !hasCovered(reach, last)).isPresent()
                    ? new CutShort()
                    : new Ended(false))
        .exceptionally(EndProof::unchecked);
  }

  private boolean hasCovered(FillExtent reach, SeekResult last) {
    return log.find(last.frame().fingerprint(), new MediaTime(reach.front()))
        .filter(
            own ->
                !last.placed()
                    || reach.reaches(duration.minus(last.frame().time().minus(own.time()))))
        .isPresent();
  }

  /**
   * A rounded duration leaves this much open, and origins answer a seek into it in any way. So only
   * a later key frame at a stated time speaks against two fills that agree.
   */
  private CompletableFuture<Verdict> lookAtTheLastKeyFrame(MediaTime front) {
    return sessions
        .look(FillSessions.nudged(duration.minus(FillSessions.AFTER_A_KEY_FRAME)))
        .exceptionally(failure -> Optional.empty())
        .thenApply(
            seen ->
                seen.filter(result -> tracks.keyed() && result.placed())
                        .map(SeekResult::frame)
                        .filter(key -> front.isBefore(key.time()) && key.time().isBefore(duration))
                        .filter(key -> log.find(key.fingerprint(), front).isEmpty())
                        .isPresent()
                    ? new CutShort()
                    : new Ended(false));
  }

  private MediaTime nearTheEnd() {
    return FillSessions.nudged(duration.minus(MediaTime.ofMillis(500)));
  }

  private static Verdict unchecked(Throwable failure) {
    return new Unchecked(Async.refusal(failure).getMessage());
  }

  /**
   * @param adjacent whether the position is just after the fill's last frame
   */
  private CompletableFuture<Verdict> lookAt(MediaTime position, MediaTime front, boolean adjacent) {
    return sessions
        .look(position)
        .thenApply(
            seen ->
                seen.filter(
                        result ->
                            result.placed()
                                ? front.isBefore(result.frame().time())
                                : log.find(result.frame().fingerprint(), front).isEmpty())
                    .filter(result -> result.frame().time().isBefore(duration))
                    .<Verdict>map(
                        result ->
                            adjacent
                                    && result.placed()
                                    && tracks.keyed()
                                    && position.isBefore(result.frame().time())
                                ? new Gap(result.frame())
                                : new CutShort())
                    .orElseGet(
                        () -> new Ended(front.plus(new MediaTime(ROUNDED)).isBefore(duration))));
  }

  /** Of the title after a time, in microseconds. */
  long left(long micros) {
    return duration.micros() - micros;
  }

  private long left(FillExtent reach) {
    return left(reach.front());
  }
}
