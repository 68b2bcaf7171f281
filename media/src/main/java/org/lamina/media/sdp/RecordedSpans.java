package org.lamina.media.sdp;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;

/**
 * When a recording has footage. Its timeline starts with the first span and runs on through the
 * holes, so a position and a clock time differ by the epoch alone.
 *
 * @param all in order, apart from each other, and at least one
 */
public record RecordedSpans(Instant epoch, List<Span> all) {
  private static final int MAX_SPANS = 1000;

  /** A stretch with footage. */
  public record Span(MediaTime from, MediaTime to) {}

  /** Empty if there is no range, or one has no end. Past the limit, the last holes are not told. */
  public static Optional<RecordedSpans> of(List<ClockRange> ranges) {
    if (ranges.stream().anyMatch(range -> range.end() == null)) {
      return Optional.empty();
    }
    List<ClockRange> sorted =
        ranges.stream()
            .filter(range -> range.start().isBefore(range.end()))
            .sorted(Comparator.comparing(ClockRange::start))
            .toList();
    if (sorted.isEmpty()) {
      return Optional.empty();
    }
    Instant epoch = sorted.get(0).start();
    Deque<Span> spans = new ArrayDeque<>();
    for (ClockRange range : sorted) {
      MediaTime from = ClockRange.positionOf(epoch, range.start());
      MediaTime to = ClockRange.positionOf(epoch, requireNonNull(range.end()));
      if (!spans.isEmpty() && (!spans.getLast().to().isBefore(from) || spans.size() == MAX_SPANS)) {
        Span last = spans.removeLast();
        from = last.from();
        to = Collections.max(List.of(to, last.to()));
      }
      spans.add(new Span(from, to));
    }
    return Optional.of(new RecordedSpans(epoch, List.copyOf(spans)));
  }

  public MediaTime duration() {
    return all.get(all.size() - 1).to();
  }

  public Instant end() {
    return ClockRange.instantOf(epoch, duration());
  }

  /** The stretch with no footage that holds a position. */
  public Optional<Span> holeAt(MediaTime position) {
    for (int i = 1; i < all.size() && !position.isBefore(all.get(i - 1).to()); i++) {
      if (position.isBefore(all.get(i).from())) {
        return Optional.of(new Span(all.get(i - 1).to(), all.get(i).from()));
      }
    }
    return Optional.empty();
  }

  public List<ClockRange> ranges() {
    return all.stream()
        .map(
            span ->
                new ClockRange(
                    ClockRange.instantOf(epoch, span.from()),
                    ClockRange.instantOf(epoch, span.to())))
        .toList();
  }

  @Override
  public String toString() {
    return ranges().stream().map(ClockRange::span).collect(Collectors.joining(";", "clock=", ""));
  }
}
