package org.lamina.media.movie;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/**
 * Merges by decode time the samples that a scanner finds. It scans ahead until every track of
 * pictures or sound has one waiting. Inside, tracks and times are the scanner's.
 */
final class ScanWalk implements SampleWalk {
  /** A seek first tries a point this long before its time. */
  private static final long USUAL_SKEW = 300_000;

  /** Where only tables are read, and from a disk, a seek looks so far back for subtitles. */
  private static final long FAR_REACH = 300_000_000;

  /** A subtitle lies within this time of the pictures at its start. */
  private static final long CUE_SKEW = 1_000_000;

  /** A sync sample that is further before the samples that it follows is on another clock. */
  private static final long MAX_STEP_BACK = 1_000_000;

  private static final int MAX_WAITING = 300_000;

  private final ScannedFile file;
  private final List<Integer> places;
  private final TrackSpans spans;
  private final List<String> named;
  private final long reach;
  private final long zero;
  private final SeekPoint end;
  private final SampleScanner scanner;
  private final List<ArrayDeque<StoredSample>> waiting;
  private final List<StoredSample> found = new ArrayList<>();

  /** For each track, the time before which samples are passed over, until one is not. */
  private final long[] from;

  /**
   * For each track, the decode times of the first and the latest sample since the scanner moved.
   */
  private final long[] first;

  private final long[] latest;
  private int count;
  private boolean ended;

  ScanWalk(ScannedContainer container, SampleScanner scanner, boolean remote) {
    file = container.file();
    places = container.places();
    spans = container.spans();
    named = container.notes();
    reach = file.hasSampleTables() && !remote ? FAR_REACH : LongCue.USUAL_REACH;
    this.scanner = scanner;
    zero = spans.zero();
    end = new SeekPoint(file.end(), spans.end());
    waiting = Stream.generate(ArrayDeque<StoredSample>::new).limit(places.size()).toList();
    from = new long[places.size()];
    first = from.clone();
    latest = from.clone();
  }

  @Override
  public long syncSampleAt(long position) throws IOException {
    long wanted = Math.min(zero + position, end.time() - 1);
    long firstKey = spans.starts().get(0);
    long until = wanted;
    for (long back = 0; until > firstKey; back = Math.max(SlotGrid.STEP.micros(), 2 * back)) {
      SeekPoint point = file.index().before(until - back, end, scanner);
      long key = lastKey(point, wanted, until);
      if (key != TrackSpans.NEVER || point.equals(file.index().first())) {
        return key <= firstKey ? 0 : key - zero;
      }
      until = Math.min(until - 1, point.time() + MAX_STEP_BACK);
    }
    return 0;
  }

  /**
   * Of the first track's sync samples from a point to a decode time, the last that is shown in
   * time.
   */
  private long lastKey(SeekPoint point, long shownBy, long until) throws IOException {
    long key = TrackSpans.NEVER;
    scanner.moveTo(point);
    for (boolean more = true; more; ) {
      found.clear();
      more = scanner.scan(found);
      for (StoredSample sample : found) {
        if (sample.track() == 0 && sample.sync() && sample.shown() <= shownBy) {
          key = sample.shown();
        }
        more &= sample.decoded() <= until + (sample.track() == 0 ? 0 : TrackSpans.MAX_SKEW);
      }
    }
    return key;
  }

  @Override
  public void seek(long time) throws IOException {
    boolean text = file.tracks().stream().anyMatch(track -> track.format().isText());
    if (!start(zero + time, text ? reach + CUE_SKEW : USUAL_SKEW)) {
      start(zero + time, Math.max(text ? reach + CUE_SKEW : 0, TrackSpans.MAX_SKEW));
    }
  }

  @Override
  public boolean findsAt(StoredSample cue, long time) {
    return time - cue.shown() <= reach || file.index().listsCueAt(zero + cue.shown());
  }

  /** The subtitles that the index lists as showing at a time, and that lie before a point. */
  private Collection<StoredSample> listedCues(long time, SeekPoint point) throws IOException {
    Map<Long, StoredSample> byOffset = new TreeMap<>();
    for (SeekPoint cue :
        file.index()
            .showingAt(time)
            .map(LongCue::point)
            .filter(start -> start.offset() < point.offset())
            .limit(CueQueue.MAX_REPEATED)
            .toList()) {
      scanner.moveTo(cue);
      for (boolean more = true; more; ) {
        found.clear();
        more = scanner.scan(found);
        for (StoredSample sample : found) {
          more &= sample.offset() < point.offset() && sample.decoded() <= cue.time() + CUE_SKEW;
          if (format(sample.track()).isText()
              && sample.shown() == cue.time()
              && sample.offset() < point.offset()) {
            byOffset.put(sample.offset(), sample);
          }
        }
      }
    }
    return byOffset.values();
  }

  /** False if samples that are wanted may lie before the place where it has begun. */
  private boolean start(long time, long margin) throws IOException {
    SeekPoint point =
        time == zero ? file.index().first() : file.index().before(time - margin, end, scanner);
    Collection<StoredSample> cues = listedCues(time, point);
    scanner.moveTo(point);
    waiting.forEach(Deque::clear);
    count = 0;
    ended = false;
    Arrays.fill(first, TrackSpans.NEVER);
    Arrays.fill(latest, TrackSpans.NEVER);
    Arrays.setAll(from, track -> track == 0 ? time : time - SOUND_BEFORE);
    for (StoredSample cue : cues) {
      take(cue);
    }
    fill();
    long wanted = time - SOUND_BEFORE;
    return point.equals(file.index().first())
        || IntStream.range(1, first.length)
            .filter(this::isSteady)
            .allMatch(
                track ->
                    first[track] == TrackSpans.NEVER
                        ? spans.ends().get(track) < wanted
                        : first[track] <= wanted);
  }

  @Override
  public @Nullable StoredSample next() throws IOException {
    fill();
    int due = due();
    if (due < 0) {
      return null;
    }
    count--;
    return waiting.get(due).remove().placed(places.get(due), -zero);
  }

  private void fill() throws IOException {
    while (!ended && !isReady()) {
      found.clear();
      ended = !scanner.scan(found);
      if (!format(0).isVideo()) {
        requireNamed();
      }
      for (StoredSample sample : found) {
        TrackFormat.Pcm pcm = format(sample.track()).pcm();
        if (pcm == null) {
          take(sample);
        } else {
          takeInPackets(sample, pcm);
        }
      }
    }
  }

  /** With no pictures to go on, a loss that the title's page does not name ends the walk. */
  private void requireNamed() throws UnplayableFile {
    for (String note : scanner.notes()) {
      if (!named.contains(note)) {
        throw new UnplayableFile(
            Character.toLowerCase(note.charAt(0)) + note.substring(1, note.indexOf('.')));
      }
    }
  }

  private boolean isReady() {
    int due = due();
    if (due < 0) {
      return false;
    }
    boolean all = true;
    long reached = TrackSpans.NEVER;
    for (int track = 0; track < latest.length; track++) {
      if (isSteady(track)) {
        all &= !waiting.get(track).isEmpty();
        reached = Math.max(reached, latest[track]);
      }
    }
    return all
        || count > MAX_WAITING
        || reached > waiting.get(due).element().decoded() + TrackSpans.MAX_SKEW;
  }

  /** In equal ones: a short last packet might get the rounded time of the next run. */
  private void takeInPackets(StoredSample run, TrackFormat.Pcm pcm) throws UnplayableFile {
    int instants = run.size() / pcm.bytes();
    int packets = Math.max(1, (instants + pcm.perPacket() - 1) / pcm.perPacket());
    int each = (instants + packets - 1) / packets;
    for (int done = 0; done < instants; done += each) {
      long time = run.shown() + Math.round(done * 1e6 / pcm.rate());
      int size = Math.min(each, instants - done) * pcm.bytes();
      take(
          new StoredSample(
              run.track(),
              time,
              time,
              0,
              true,
              run.offset() + (long) done * pcm.bytes(),
              size,
              run.layout()));
    }
  }

  private void take(StoredSample sample) throws UnplayableFile {
    int track = sample.track();
    boolean text = format(track).isText();
    if (!text
        && sample.sync()
        && latest[track] != TrackSpans.NEVER
        && sample.decoded() < latest[track] - MAX_STEP_BACK) {
      throw UnplayableFile.untilRemuxed(
          "its clock jumps back at " + new MediaTime(latest[track] - zero) + " s");
    }
    first[track] = first[track] == TrackSpans.NEVER ? sample.decoded() : first[track];
    latest[track] = Math.max(latest[track], sample.decoded());
    // Pictures that are shown before the first key frame need others, which the file lacks.
    boolean playable = sample.shown() >= Math.max(zero, spans.starts().get(track));
    if (places.get(track) >= 0
        && sample.size() > 0
        && (text || (playable && sample.shown() >= from[track]))) {
      if (count > 2 * MAX_WAITING) {
        throw UnplayableFile.damagedAt(sample.offset());
      }
      from[track] = TrackSpans.NEVER;
      waiting.get(track).add(sample);
      count++;
    }
  }

  /** The track whose next sample is decoded first; -1 if none waits. */
  private int due() {
    int due = -1;
    for (int track = 0; track < latest.length; track++) {
      StoredSample next = waiting.get(track).peek();
      if (next != null && (due < 0 || next.decoded() < waiting.get(due).element().decoded())) {
        due = track;
      }
    }
    return due;
  }

  private boolean isSteady(int track) {
    return places.get(track) >= 0 && !format(track).isText();
  }

  private TrackFormat format(int track) {
    return file.tracks().get(track).format();
  }
}
