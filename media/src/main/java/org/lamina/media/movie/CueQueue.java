package org.lamina.media.movie;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.Cue;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.SlotGrid;

/**
 * The subtitles that are yet to be sent. Each is sent at its start, and again in each slot and each
 * block while it lasts, so that a viewer who starts in its midst sees it.
 */
final class CueQueue {
  /** A cue that states no end is shown so long. */
  private static final long USUAL_MICROS = 3_000_000;

  /** Of more that show at once, only so many are repeated. */
  static final int MAX_REPEATED = 64;

  private static final int MAX_TEXT = 4000;

  private record Due(long at, long order, StoredSample cue) {}

  private final Queue<Due> due =
      new PriorityQueue<>(
          Comparator.comparingLong(Due::at)
              .thenComparingInt(one -> one.cue.track())
              .thenComparingLong(Due::order));

  /** Those that have begun, and may not have ended. */
  private final List<StoredSample> showing = new ArrayList<>();

  private final long[] lastMillis = new long[Sdp.MAX_TRACKS];
  private final long from;
  private final long end;
  private final BiPredicate<StoredSample, Long> foundAt;
  private long added;
  private int slot;
  private int blockSlot;

  /**
   * For a walk between two times, in microseconds.
   *
   * @param foundAt whether a seek to a time finds a cue. Only then is it repeated there, so that a
   *     block is the same wherever its walk began
   */
  CueQueue(long from, long end, BiPredicate<StoredSample, Long> foundAt) {
    this.foundAt = foundAt;
    this.from = from;
    this.end = end;
    slot = from == 0 ? 0 : SlotGrid.slot(from - 1);
    blockSlot = slot;
    Arrays.fill(lastMillis, -1);
  }

  /** Takes a sample whose layout gives plain text. */
  void add(StoredSample cue) {
    long start = Math.max(0, cue.shown());
    if (start >= from) {
      queue(cue, start);
    } else {
      show(cue, from);
    }
  }

  void add(int track, Cue cue, long shift) {
    long start = cue.start() + shift;
    SampleLayout held = (size, range) -> List.of(SampleLayout.Part.of(cue.text().getBytes(UTF_8)));
    add(new StoredSample(track, start, start, cue.end() - cue.start(), true, 0, 0, held));
  }

  /**
   * Takes note of the next sample, once all that was due by its time has been taken. A block starts
   * with the first track's first sync sample in a slot, and a segment of HLS may start within a
   * block.
   */
  void pass(StoredSample next) {
    int reached = SlotGrid.slot(next.shown());
    boolean startsBlock = next.track() == 0 && next.sync() && reached > blockSlot;
    if (startsBlock || reached > slot) {
      slot = Math.max(slot, reached);
      blockSlot = startsBlock ? reached : blockSlot;
      showing.stream()
          .filter(cue -> foundAt.test(cue, next.shown()))
          .forEach(cue -> queue(cue, next.shown()));
      showing.clear();
    }
  }

  /**
   * The next that is due by a time, with a layout that gives its payload; null if there is none.
   */
  @Nullable StoredSample poll(long until) {
    if (due.isEmpty() || due.element().at > until) {
      return null;
    }
    Due next = due.remove();
    StoredSample cue = next.cue;
    show(cue, next.at);
    // Frames of one track with one timestamp would be taken for one.
    long millis = Math.max(lastMillis[cue.track()] + 1, millis(next.at));
    lastMillis[cue.track()] = millis;
    long start = millis(Math.max(0, cue.shown()));
    int lasts = (int) Math.min(Integer.MAX_VALUE, millis(Math.min(end, endOf(cue))) - start);
    SampleLayout payload =
        (size, range) -> {
          byte[] text = cue.layout().parts(size, range).get(0).head(MAX_TEXT);
          return List.of(SampleLayout.Part.of(Cue.payload((int) (millis - start), lasts, text)));
        };
    return new StoredSample(
        cue.track(), 1000 * millis, 1000 * millis, 0, true, cue.offset(), cue.size(), payload);
  }

  private void show(StoredSample cue, long now) {
    showing.removeIf(other -> endOf(other) <= now);
    if (showing.size() < MAX_REPEATED) {
      showing.add(cue);
    }
  }

  private void queue(StoredSample cue, long at) {
    if (at < Math.min(end - 2000, endOf(cue))) {
      due.add(new Due(at, added++, cue));
    }
  }

  private static long endOf(StoredSample cue) {
    return cue.shown() + (cue.duration() > 0 ? cue.duration() : USUAL_MICROS);
  }

  private static long millis(long micros) {
    return (micros + 500) / 1000;
  }
}
