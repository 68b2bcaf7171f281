package org.lamina.media.outline;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.movie.MovieReader;
import org.lamina.media.movie.MovieReader.Sample;
import org.lamina.media.segment.Segment;
import org.lamina.media.time.SlotGrid;

/**
 * Walks the tables of a remote file ahead of the outliner, and has a batch of ranges fetched at a
 * time: all of each sample that is likely to be wanted, and the first bytes of any other picture.
 * What is likely only saves ranges. The headers alone decide a picture's layer.
 */
final class SampleFetcher {
  /** A batch starts small, for an early first picture, and doubles to fill a long link. */
  private static final int FIRST_BATCH_BYTES = 256 << 10;

  private static final int MAX_BATCH_BYTES = 4 << 20;
  private static final int MAX_SAMPLES = 4096;

  /** In microseconds: how far past a block's end the other tracks show that it is complete. */
  private static final long CLOSING = 70_000;

  /** Room for a delimiter and a timing message before the first slice's header. */
  private static final int FIRST_HEAD_BYTES = 32;

  /** Parameter sets may stand before a key frame. */
  private static final int KEY_HEAD_BYTES = 256;

  private static final int MAX_HEAD_BYTES = 4096;

  private enum Need {
    NOTHING,
    HEAD,
    ALL
  }

  /**
   * @param endsBlock whether it is the key frame that follows a wanted block
   */
  private record Planned(Sample sample, Need need, boolean endsBlock) {}

  private record FrameId(int track, long ticks) {}

  private final Tracks tracks;
  private final MovieReader reader;
  private final MediaFile file;
  private final MovieBlocks.Request request;
  private final CachedLayers cached;
  private final int firstSlot;

  private final Deque<Planned> planned = new ArrayDeque<>();
  private final Deque<Planned> fetched = new ArrayDeque<>();

  /** The ticks of the pictures that are fetched on a guess. */
  private final NavigableSet<Long> guessed = new TreeSet<>();

  private @Nullable Sample nextGop;

  /** The slot of the block that is being planned; -1 before the first that is wanted. */
  private int block = -1;

  private Set<FrameId> inCache = Set.of();
  private boolean guessing = true;
  private int headBytes = FIRST_HEAD_BYTES;
  private int batchBytes = FIRST_BATCH_BYTES;

  /**
   * @param firstSlot in which the first wanted block starts
   */
  SampleFetcher(
      Tracks tracks,
      MovieReader reader,
      MediaFile file,
      MovieBlocks.Request request,
      CachedLayers cached,
      int firstSlot) {
    this.tracks = tracks;
    this.reader = reader;
    this.file = file;
    this.request = request;
    this.cached = cached;
    this.firstSlot = firstSlot;
    if (firstSlot == 0) {
      enter(0);
    }
  }

  /**
   * As {@link MovieReader#next}.
   *
   * @param closing whether a block waits only for its other tracks, and may be the fill's last
   */
  @Nullable Sample next(boolean closing) throws IOException {
    if (fetched.isEmpty()) {
      fetchBatch(closing);
    }
    Planned next = fetched.poll();
    return next == null ? null : next.sample();
  }

  /** Whether the next sample has to wait for the link. */
  boolean isDry() {
    return fetched.isEmpty();
  }

  /** So many bytes were read for a picture's role. Those that follow are likely to need as many. */
  void headersTook(Sample picture, long bytes) throws IOException {
    if (!picture.sync() && bytes > headBytes && bytes <= MAX_HEAD_BYTES) {
      headBytes = (int) (bytes + bytes / 4);
      announce();
    }
  }

  /** Gives up guessing in a movie whose tables mislead, as those of temporal sub-layers do. */
  void review(List<Layering.Entry> unwanted) {
    List<Long> ticks = unwanted.stream().map(entry -> entry.frame().ticks()).toList();
    guessing &= ticks.stream().filter(guessed::contains).count() <= 1 + ticks.size() / 10;
    ticks.stream().max(Long::compare).ifPresent(last -> guessed.headSet(last, true).clear());
  }

  private void fetchBatch(boolean closing) throws IOException {
    long until = Long.MAX_VALUE;
    long bytes = 0;
    while (bytes < batchBytes
        && fetched.size() < MAX_SAMPLES
        && (!planned.isEmpty() || planGop())) {
      Planned next = planned.getFirst();
      Sample sample = next.sample();
      if (tracks.get(sample.track()).micros(sample.decodeTicks()) > until) {
        break;
      }
      if (!request.patient() && until == Long.MAX_VALUE && (closing || next.endsBlock())) {
        until = shown(sample) + (next.endsBlock() ? CLOSING : 4 * CLOSING);
      }
      bytes += length(next);
      fetched.add(planned.removeFirst());
    }
    batchBytes = Math.min(MAX_BATCH_BYTES, 2 * batchBytes);
    announce();
  }

  private void announce() throws IOException {
    file.willRead(
        fetched.stream()
            .map(next -> new MediaFile.Range(next.sample().offset(), length(next)))
            .filter(range -> range.length() > 0)
            .toList());
  }

  private int length(Planned next) {
    Sample sample = next.sample();
    return switch (next.need()) {
      case NOTHING -> 0;
      case HEAD -> Math.min(sample.size(), headBytes + (sample.sync() ? KEY_HEAD_BYTES : 0));
      case ALL -> sample.size();
    };
  }

  /** Plans the samples up to the next sync sample. False at the movie's end. */
  private boolean planGop() throws IOException {
    List<Sample> gop = new ArrayList<>();
    Sample next = nextGop == null ? reader.next() : nextGop;
    while (next != null && (gop.isEmpty() || (!startsGop(next) && gop.size() < MAX_SAMPLES))) {
      gop.add(next);
      next = reader.next();
    }
    nextGop = next;
    if (gop.isEmpty()) {
      return false;
    }
    Sample first = gop.get(0);
    int slot = SlotGrid.slot(shown(first));
    boolean startsBlock = startsGop(first) && slot >= firstSlot && slot > block;
    boolean endsBlock = startsBlock && block >= 0;
    if (startsBlock) {
      enter(slot);
    }
    Set<Long> likely = likelyWanted(gop);
    for (Sample sample : gop) {
      planned.add(new Planned(sample, need(sample, likely), endsBlock));
      endsBlock = false;
    }
    return true;
  }

  /** Sound that is decoded after a key frame may still belong to the block before. */
  private void enter(int slot) {
    List<Segment> segments = new ArrayList<>(cached.of(slot));
    if (block >= 0) {
      segments.addAll(cached.of(block));
    }
    inCache = new HashSet<>();
    for (Segment segment : segments) {
      for (Layering.Entry entry : segment.entries()) {
        Frame frame = entry.frame();
        inCache.add(new FrameId(frame.track(), frame.ticks()));
      }
    }
    block = slot;
  }

  private Need need(Sample sample, Set<Long> likely) {
    if (!tracks.keyed()) {
      return Need.ALL;
    }
    boolean picture = sample.track() == tracks.lead();
    if (block < 0 || inCache.contains(new FrameId(sample.track(), sample.ticks()))) {
      return picture ? Need.HEAD : Need.NOTHING;
    }
    if (!picture || request.layers() >= Layering.count(tracks)) {
      return Need.ALL;
    }
    if (likely.contains(sample.ticks())) {
      guessed.add(sample.ticks());
      return Need.ALL;
    }
    return Need.HEAD;
  }

  /**
   * The ticks of a GOP's pictures that its times suggest for the wanted layers. A picture that is
   * shown after all before it, or after the next one, is usually a reference picture.
   */
  private Set<Long> likelyWanted(List<Sample> gop) {
    if (!guessing || !startsGop(gop.get(0))) {
      return Set.of();
    }
    long[] shown =
        gop.stream().filter(any -> any.track() == tracks.lead()).mapToLong(Sample::ticks).toArray();
    List<Long> references = new ArrayList<>(List.of(shown[0]));
    long latest = shown[0];
    for (int i = 1; i < shown.length; i++) {
      boolean bridges = i + 1 < shown.length && shown[i + 1] < shown[i];
      if (shown[i] > latest || (bridges && shown[i] > shown[0])) {
        references.add(shown[i]);
      }
      latest = Math.max(latest, shown[i]);
    }
    int count =
        switch (request.layers()) {
          case 1 -> 1;
          case 2 -> 1 + references.size() / 2;
          default -> references.size();
        };
    return new HashSet<>(references.subList(0, count));
  }

  private boolean startsGop(Sample sample) {
    return sample.track() == tracks.lead() && sample.sync();
  }

  private long shown(Sample sample) {
    return tracks.get(sample.track()).micros(sample.ticks());
  }
}
