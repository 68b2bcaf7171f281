package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.FillOrder;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Asks a recorder for the time of a key frame that a fill has placed. The answers are held to what
 * they have been seen to be good for: to less than a picture, until one strays with no hole to
 * explain it. Errors are microseconds. Used on the fill's loop.
 */
final class ClockCheck {
  private static final long FINEST = 20_000;

  /** A recorder's index and its timestamps may drift this far apart. */
  private static final long MAX_DRIFT = 450_000;

  /** The tolerance is so many times the largest error that has been seen. */
  private static final int MARGIN = 3;

  private static final MediaTime SECOND = MediaTime.ofMillis(1000);
  private static final MediaTime BEFORE = MediaTime.ofMillis(50);

  /** What a seek has shown. */
  sealed interface Verdict {}

  record Right(MediaTime until) implements Verdict {}

  /** All before the hole is right. */
  record Located(RecordedSpans.Span hole) implements Verdict {}

  /**
   * @param hole the one in which the seek has landed; there may be earlier ones
   * @param stated whether the recorder's own times say so, and not just its choice of frame
   */
  record Wrong(Optional<RecordedSpans.Span> hole, boolean stated) implements Verdict {}

  record Unknown() implements Verdict {}

  private final FillOrder order;
  private final Object camera;
  private final FillSessions sessions;
  private final KeyFrameLog log;
  private final KnownQuirks quirks;

  /** The latest position, in microseconds, after which a seek still fits into the title. */
  private final long end;

  /** The error of the latest key frame that was right. It follows the drift. */
  private long baseline;

  /** The key frames before this time came before a correction, and are known to be wrong. */
  private MediaTime correctedAt = MediaTime.ZERO;

  ClockCheck(FillOrder order, FillSessions sessions, KeyFrameLog log, KnownQuirks quirks) {
    this.order = order;
    this.sessions = sessions;
    this.log = log;
    this.quirks = quirks;
    camera = KnownQuirks.cameraOf(order);
    MediaTime duration = order.title().description().duration();
    end =
        duration == null
            ? Long.MAX_VALUE
            : duration.minus(BEFORE).minus(MediaTime.ofMillis(5)).micros();
  }

  void corrected(MediaTime from) {
    correctedAt = from;
  }

  /**
   * An origin that starts with the key frame after a position is asked again, from before.
   *
   * @param last whether no later key frame will be checked
   */
  CompletableFuture<Verdict> judge(Landmark mark, boolean last) {
    return judge(mark, FillSessions.justAfter(mark))
        .thenCompose(
            verdict -> {
              if (verdict instanceof Right right && last && right.until().isBefore(mark.time())) {
                return judgeFromLater(mark, right);
              }
              return verdict instanceof Unknown
                  ? judge(mark, FillSessions.nudged(mark.time().minus(BEFORE)))
                  : completedFuture(verdict);
            });
  }

  /** A seek into a short hole starts with the key frame before it. */
  private CompletableFuture<Verdict> judgeFromLater(Landmark mark, Right earlier) {
    long ahead = Math.max(SECOND.micros(), mark.time().minus(earlier.until()).micros());

    return judge(
            mark, FillSessions.nudged(new MediaTime(Math.min(end, mark.time().micros() + ahead))))
        .thenApply(verdict -> verdict instanceof Unknown ? earlier : verdict);
  }

  private CompletableFuture<Verdict> judge(Landmark mark, MediaTime asked) {
    return sessions
        .look(asked)
        .thenCompose(
            seen ->
                seen.flatMap(
                        result ->
                            log.find(
                                    result.frame().fingerprint(),
                                    result.placed() ? result.frame().time() : mark.time())
                                .filter(own -> !own.time().isBefore(correctedAt))
                                .map(own -> compare(mark, asked, result, own)))
                    .orElseGet(() -> completedFuture(new Unknown())));
  }

  /**
   * @param own the frame that the origin has started with, where the fill has placed it
   */
  private CompletableFuture<Verdict> compare(
      Landmark mark, MediaTime asked, SeekResult result, Landmark own) {
    Verdict rough = compareRoughly(mark, asked, result, own);
    if (!result.placed() || (rough instanceof Wrong wrong && wrong.hole().isPresent())) {
      return completedFuture(rough);
    }
    long error = result.frame().time().minus(own.time()).micros();
    long tolerance = Math.max(FINEST, Math.min(SECOND.micros(), MARGIN * quirks.seekError(camera)));
    if (Math.abs(error - baseline) <= tolerance) {
      baseline = rough instanceof Right ? error : baseline;
      return completedFuture(rough);
    }
    if (error < baseline) {
      return completedFuture(unexplained(rough, error, undoesAHole(baseline - error, own)));
    }
    return new HoleSearch(sessions, log, log.since(correctedAt), end, baseline, tolerance)
        .before(own, error)
        .thenApply(
            hole ->
                hole.<Verdict>map(Located::new)
                    .orElseGet(
                        () -> unexplained(rough, error, !correctedAt.equals(MediaTime.ZERO))));
  }

  /**
   * @param suspect whether the fill's own corrections may be the cause
   */
  private Verdict unexplained(Verdict rough, long error, boolean suspect) {
    if (rough instanceof Right) {
      quirks.noteSeekError(camera, Math.abs(error - baseline));
      baseline = error;
    }
    return suspect && rough instanceof Right ? new Wrong(Optional.empty(), false) : rough;
  }

  /** Whether a frame is late by a hole that was allowed for, and is not there. */
  private boolean undoesAHole(long late, Landmark own) {
    UUID edition = order.title().edition();
    return quirks.holes(edition).stream()
        .filter(hole -> hole.from().isBefore(own.time()))
        .anyMatch(hole -> Math.abs(hole.to().minus(hole.from()).micros() - late) <= FINEST);
  }

  /** What holds however inexact the recorder is. */
  private Verdict compareRoughly(Landmark mark, MediaTime asked, SeekResult result, Landmark own) {
    MediaTime stated = result.frame().time();
    if (result.placed() && Math.abs(stated.minus(own.time()).micros()) <= MAX_DRIFT) {
      return new Right(own.time());
    }
    if (result.placed() && asked.plus(MediaTime.TOLERANCE).isBefore(stated)) {
      return new Wrong(
          Optional.of(new RecordedSpans.Span(own.time(), stated))
              .filter(hole -> hole.from().isBefore(hole.to())),
          true);
    }
    // The stated time is an echo, perhaps cut to whole seconds, so only the choice of frame tells.
    MediaTime whole = MediaTime.ofMillis(asked.micros() / 1_000_000 * 1000);
    boolean echo = !result.placed() || stated.isNear(whole) || stated.isNear(asked);
    return echo
            && (!own.time().isBefore(mark.time())
                || log.lastAtOrBefore(stated).filter(own::equals).isPresent())
        ? new Right(own.time())
        : new Wrong(Optional.empty(), !echo);
  }
}
