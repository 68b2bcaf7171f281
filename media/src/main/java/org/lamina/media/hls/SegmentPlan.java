package org.lamina.media.hls;

import java.time.Instant;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.RecordedSpans.Span;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;

/**
 * All segments of a title that has an end. Blocks that are known give exact cuts. Elsewhere the
 * lines stand just after where key frames would be if the GOPs went on as they are known to.
 */
public final class SegmentPlan extends AbstractList<Listed> {
  /** A longer title has longer segments. */
  static final int MAX_SEGMENTS = 60_000;

  /**
   * By this much a key frame may be later than expected; no usual frame rate has a picture there.
   */
  private static final long LATE_MICROS = 73_000;

  private static final long SHORTEST_MICROS = 1_000_000;

  /** A shorter gap is played through. */
  private static final long GAP_MICROS = 1_000_000;

  private final long[] lines;
  private final long[] reaches;
  private final long[] lengths;
  private final Map<Integer, Instant> clocks;

  /**
   * Plans a title.
   *
   * @param known the blocks whose ends are known, in order
   * @param step how many microseconds an unknown segment lasts: whole GOPs, if they are known
   */
  public static SegmentPlan of(
      MediaTime duration, @Nullable RecordedSpans recorded, List<Span> known, long step) {
    long least = duration.micros() / MAX_SEGMENTS;
    var plan = new Builder(Math.max(SHORTEST_MICROS, least), step * (1 + least / step));
    List<Span> spans =
        recorded == null ? List.of(new Span(MediaTime.ZERO, duration)) : joined(recorded.all());
    int next = 0;
    for (int i = 0; i < spans.size(); i++) {
      long from = spans.get(i).from().micros();
      long to = spans.get(i).to().micros();
      plan.begin(
          from,
          recorded == null ? null : ClockRange.instantOf(recorded.epoch(), spans.get(i).from()));
      for (; next < known.size() && known.get(next).from().micros() < to; next++) {
        plan.guessUntil(known.get(next).from().micros());
        plan.exactly(known.get(next).from().micros(), to);
        plan.exactly(known.get(next).to().micros(), to);
      }
      plan.guessUntil(to);
      long resumes = i + 1 == spans.size() ? 0 : spans.get(i + 1).from().micros();
      plan.add(
          to,
          resumes == 0
              ? Cut.END
              : new Cut(Math.max((to + resumes) / 2, resumes - GAP_MICROS) / 1000, 0));
    }
    return new SegmentPlan(plan);
  }

  private SegmentPlan(Builder plan) {
    lines = plan.lines.build().toArray();
    reaches = plan.reaches.build().toArray();
    lengths = plan.lengths.build().toArray();
    clocks = plan.clocks;
  }

  @Override
  public int size() {
    return lengths.length;
  }

  @Override
  public Listed get(int index) {
    return new Listed(
        index == 0 ? Cut.START : endOf(index - 1), endOf(index), lengths[index], clocks.get(index));
  }

  /** The longest segment's seconds, rounded. */
  public int targetSeconds() {
    return (int) Math.max(1, Math.round(LongStream.of(lengths).max().orElse(0) / 1e6));
  }

  private Cut endOf(int index) {
    return new Cut(lines[index], reaches[index]);
  }

  private static List<Span> joined(List<Span> spans) {
    List<Span> joined = new ArrayList<>();
    for (Span span : spans) {
      int last = joined.size() - 1;
      if (last >= 0 && span.from().minus(joined.get(last).to()).micros() < GAP_MICROS) {
        joined.set(last, new Span(joined.get(last).from(), span.to()));
      } else {
        joined.add(span);
      }
    }
    return joined;
  }

  private static final class Builder {
    final LongStream.Builder lines = LongStream.builder();
    final LongStream.Builder reaches = LongStream.builder();
    final LongStream.Builder lengths = LongStream.builder();
    final Map<Integer, Instant> clocks = new HashMap<>();
    private final long shortest;
    private final long step;
    private int count;

    /** Where the next segment is expected to start. */
    private long start;

    /** In milliseconds. The next cut reaches no further back, or its segment could be empty. */
    private long floor;

    /** How far key frames are known, and so none is to be guessed. */
    private long knownUntil;

    Builder(long shortest, long step) {
      this.shortest = shortest;
      this.step = step;
    }

    void begin(long from, @Nullable Instant clock) {
      start = from;
      knownUntil = from;
      floor = (from + step / 2) / 1000;
      if (clock != null) {
        clocks.put(count, clock);
      }
    }

    void exactly(long key, long spanEnd) {
      if (key - start >= shortest && spanEnd - key >= SHORTEST_MICROS / 2) {
        add(key, Cut.at(key));
      }
      knownUntil = Math.max(knownUntil, key);
    }

    void guessUntil(long limit) {
      for (long key = knownUntil + step; key <= limit - step / 2; key += step) {
        long line = (key + LATE_MICROS) / 1000;
        add(key, new Cut(line, line - floor));
      }
    }

    void add(long end, Cut cut) {
      lines.add(cut.line());
      reaches.add(cut.reach());
      lengths.add(end - start);
      count++;
      start = end;
      floor = cut.line();
    }
  }
}
