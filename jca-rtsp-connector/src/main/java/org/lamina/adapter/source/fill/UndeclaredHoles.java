package org.lamina.adapter.source.fill;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.MediaTime;

/** Finds stretches of a recording that have no footage, though its recorder declares them whole. */
final class UndeclaredHoles {
  /** In microseconds. Recorders round the edges of their spans by less. */
  private static final long SHORTEST = 1_500_000;

  private UndeclaredHoles() {}

  /** Pictures that are all far apart are slides, and no holes. */
  static boolean existIn(Tracks tracks, BlockFrames block) {
    RecordedSpans spans = tracks.spans();
    if (spans == null) {
      return false;
    }
    long[] times =
        Stream.concat(
                Stream.of(block.start(), requireNonNull(block.end())),
                block.frames().stream()
                    .filter(frame -> tracks.setsThePace(frame.track()))
                    .map(Frame::landmark))
            .mapToLong(mark -> mark.time().micros())
            .sorted()
            .distinct()
            .toArray();
    long[] steps =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).sorted().toArray();
    return IntStream.range(1, times.length)
        .anyMatch(
            i ->
                times[i] - times[i - 1] > Math.max(SHORTEST, 4 * steps[(steps.length - 1) / 2])
                    && spans.holeAt(new MediaTime((times[i - 1] + times[i]) / 2)).isEmpty());
  }
}
