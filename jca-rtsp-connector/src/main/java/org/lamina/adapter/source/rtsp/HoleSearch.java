package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Finds out why a recorder states a later time for a key frame than a fill has given it. A hole
 * makes a step: the times are exact up to one key frame, and all off by the same from the next.
 * Anything else is the recorder's own inexactness. Errors are microseconds.
 *
 * @param keys the fill's key frames, in order
 * @param end of the title; no seek can show a key frame that is truly past it
 * @param baseline the error of the key frames that are right
 * @param tolerance how far from that an error is still right
 */
record HoleSearch(
    FillSessions sessions,
    KeyFrameLog log,
    List<Landmark> keys,
    long end,
    long baseline,
    long tolerance) {
  /** Exact times differ by their rounding, and by the drift over a few key frames. */
  private static final long EXACT = 5000;

  /** How many key frames before a hole must be exact, if there are so many. */
  private static final int BEFORE = 3;

  /** A seek has shown by how much the key frame at an index is later than the fill has it. */
  private record Sighting(int index, long error) {}

  /** The first hole before a key frame; empty if no hole explains that one's error. */
  CompletableFuture<Optional<RecordedSpans.Span>> before(Landmark wrong, long error) {
    return narrow(0, new Sighting(keys.indexOf(wrong), error));
  }

  /**
   * @param low the first key frame that is not known to be right
   */
  private CompletableFuture<Optional<RecordedSpans.Span>> narrow(int low, Sighting wrong) {
    if (low >= wrong.index()) {
      return wrong.index() <= 0 ? completedFuture(Optional.empty()) : confirm(wrong);
    }
    int middle = (low + wrong.index()) / 2;
    return sight(middle, baseline, low, wrong.index())
        .thenCompose(
            seen ->
                seen.isPresent()
                    ? completedFuture(seen)
                    : sight(middle, wrong.error(), low, wrong.index()))
        .thenCompose(
            seen ->
                seen.map(
                        found ->
                            found.error() - baseline > tolerance
                                ? narrow(low, found)
                                : narrow(found.index() + 1, wrong))
                    .orElseGet(() -> completedFuture(Optional.empty())));
  }

  private CompletableFuture<Optional<RecordedSpans.Span>> confirm(Sighting first) {
    CompletableFuture<Boolean> step = completedFuture(true);
    int[] around =
        IntStream.rangeClosed(first.index() - BEFORE, first.index() + 1)
            .filter(index -> index >= 0 && index < keys.size() && index != first.index())
            .filter(
                index ->
                    index < first.index() || keys.get(index).time().micros() + first.error() < end)
            .toArray();
    for (int index : around) {
      long expected = index < first.index() ? baseline : first.error();
      step = step.thenCompose(soFar -> soFar ? hasError(index, expected) : completedFuture(false));
    }
    MediaTime from = keys.get(first.index()).time();
    var hole = new RecordedSpans.Span(from, from.plus(new MediaTime(first.error() - baseline)));
    return step.thenApply(exact -> exact ? Optional.of(hole) : Optional.empty());
  }

  private CompletableFuture<Boolean> hasError(int index, long expected) {
    return sight(index, expected, index, index + 1)
        .thenApply(
            seen -> seen.filter(found -> Math.abs(found.error() - expected) <= EXACT).isPresent());
  }

  /**
   * Seeks to where a key frame is if it has an error. Empty unless the origin starts with one from
   * {@code low} up to but not including {@code high}.
   */
  private CompletableFuture<Optional<Sighting>> sight(int index, long error, int low, int high) {
    MediaTime time = keys.get(index).time();
    long room =
        index + 1 < keys.size() ? keys.get(index + 1).time().minus(time).micros() : Long.MAX_VALUE;
    long after = Math.min(FillSessions.AFTER_A_KEY_FRAME.micros(), room / 2);
    return sessions
        .look(FillSessions.nudged(time.plus(new MediaTime(error + after))))
        .thenApply(
            seen ->
                seen.filter(SeekResult::placed)
                    .map(SeekResult::frame)
                    .flatMap(
                        stated ->
                            log.find(stated.fingerprint(), time)
                                .map(
                                    own ->
                                        new Sighting(
                                            keys.indexOf(own),
                                            stated.time().minus(own.time()).micros())))
                    .filter(found -> found.index() >= low && found.index() < high));
  }
}
