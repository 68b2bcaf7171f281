package org.lamina.media.ts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;

/**
 * Finds how a transport stream's clock runs, by probes across the file. Where two do not fit the
 * bytes between them, as in files that were joined, it bisects down to the leap and closes it.
 */
final class ClockSurvey {
  private static final int SECOND = 90_000;
  private static final int PROBES = 16;
  private static final int MAX_PROBES = 256;
  private static final int MAX_REMOTE_PROBES = 128;
  private static final long CLOSEST = 64 << 10;
  private static final int PROBE_PAGE = 16 << 10;

  /** So much is scanned, and not probed. */
  private static final long NEAR = 512 << 10;

  /**
   * Probes can miss a leap between others, so a file of up to this size that has one is scanned.
   */
  private static final long MAX_SCANNED = 64 << 20;

  /** As in ffmpeg, a longer silence of all streams is a leap. */
  private static final long MAX_GAP = 10L * SECOND;

  private static final long MAX_STEP_BACK = SECOND / 4;

  /** Stands for the unknown length of the last frames before a leap. */
  private static final long JOINT = SECOND / 10;

  private static final int MAX_LEAPS = 1000;
  private static final int MAX_BISECTIONS = 2000;

  private record Probe(long offset, long stamp) {}

  private final PacketReader packets;
  private final long end;
  private final TrackPids pids;
  private final List<TsClock.Anchor> anchors = new ArrayList<>();
  private int leaps;
  private int bisections;

  /** Whether far less time passes between two probes than is usual for their bytes. */
  private boolean lags;

  private ClockSurvey(PacketReader packets, long end, TrackPids pids) {
    this.packets = packets;
    this.end = end;
    this.pids = pids;
  }

  /** Where a file is probed at first. These ranges are announced; a short file has none. */
  static List<MediaFile.Range> probes(MediaFile file, long end) throws IOException {
    return announce(file, end, PROBES);
  }

  /**
   * By all tracks, of which the first is probed. Where leaps are likely, it probes more closely.
   */
  static TsClock of(
      MediaFile file, long end, int stride, TrackPids pids, List<MediaFile.Range> probes)
      throws IOException {
    var packets = new PacketReader(new FileWindow(file, end, PROBE_PAGE), stride);
    var survey = new ClockSurvey(packets, end, pids);
    TsClock clock = survey.survey(probes);
    long closer = Math.min(file.isRemote() ? MAX_REMOTE_PROBES : MAX_PROBES, end / CLOSEST);
    boolean doubtful = survey.leaps > 0 ? end > MAX_SCANNED : survey.lags && !file.isRemote();
    return doubtful && closer > PROBES
        ? new ClockSurvey(packets, end, pids).survey(announce(file, end, closer))
        : clock;
  }

  private static List<MediaFile.Range> announce(MediaFile file, long end, long count)
      throws IOException {
    List<Long> places = new ArrayList<>();
    // Even probes would not see the clock start again after a short opening clip.
    for (long at = 2L * PROBE_PAGE; end > NEAR && at < end / count; at *= 2) {
      places.add(at);
    }
    for (int i = 1; end > NEAR && i <= count; i++) {
      places.add(Math.min(end / count * i, end - Math.min(NEAR, end / count) / 2));
    }
    List<MediaFile.Range> ranges =
        places.stream()
            .map(
                at ->
                    new MediaFile.Range(
                        at, Math.min(FileWindow.PAGE, Math.min(end - at, end / count / 4))))
            .toList();
    file.willRead(ranges);
    return ranges;
  }

  private TsClock survey(List<MediaFile.Range> ranges) throws IOException {
    List<Long> places = ranges.stream().map(MediaFile.Range::offset).toList();
    Probe first = probe(0, end);
    if (first == null) {
      throw UnplayableFile.halfCopied();
    }
    List<Probe> probes = new ArrayList<>(List.of(first));
    for (long place : places) {
      Probe next =
          place > probes.get(probes.size() - 1).offset
              ? probe(place, place + Math.min(MAX_SCANNED, end / PROBES))
              : null;
      if (next != null) {
        probes.add(next);
      }
    }
    var start = new TsClock.Anchor(first.offset, first.stamp, 0);
    anchors.add(start);
    double usual = medianTicksPerByte(probes);
    for (int i = 1; i < probes.size(); i++) {
      Probe from = probes.get(i - 1);
      Probe to = probes.get(i);
      long bytes = to.offset - from.offset;
      lags |= bytes > end / PROBES / 2 && ticks(from, to) < 0.75 * usual * (double) bytes;
      if (ticks(from, to) < 0 || ticks(from, to) > MAX_GAP + 8 * usual * (double) bytes) {
        bisect(from, to);
      }
      anchors.add(new TsClock.Anchor(to.offset, to.stamp, latest().ticksOf(to.stamp)));
    }
    if (places.isEmpty() || (leaps > 0 && end <= MAX_SCANNED)) {
      anchors.retainAll(List.of(start));
      leaps = 0;
      scan(0, end);
    }
    return new TsClock(anchors);
  }

  /** A leap forward has nearly all the time of a range in one half; a low bit rate does not. */
  private void bisect(Probe from, Probe to) throws IOException {
    if (++bisections > MAX_BISECTIONS) {
      throw tooManyLeaps();
    }
    Probe middle =
        to.offset - from.offset <= NEAR ? null : probe((from.offset + to.offset) / 2, to.offset);
    if (middle == null) {
      scan(from.offset, to.offset + 1);
      return;
    }
    long most = Math.max(MAX_GAP, Math.abs(ticks(from, to)) * 7 / 8);
    if (ticks(from, middle) < 0 || ticks(from, middle) > most) {
      bisect(from, middle);
    }
    anchors.add(new TsClock.Anchor(middle.offset, middle.stamp, latest().ticksOf(middle.stamp)));
    if (ticks(middle, to) < 0 || ticks(middle, to) > most) {
      bisect(middle, to);
    }
  }

  /** Adds an anchor at each leap, which puts what follows just after all that came before. */
  private void scan(long from, long limit) throws IOException {
    Map<Integer, Long> before = new HashMap<>();
    long reached = Long.MIN_VALUE;
    packets.moveTo(from);
    for (TsPacket packet; (packet = packets.next(limit)) != null; ) {
      int place = pids.place(packet, packets.offset());
      PesHeader header = place >= 0 ? PesHeader.of(packet) : null;
      if (header != null && header.isTimed()) {
        long ticks = latest().ticksOf(header.decoded());
        Long own = before.get(place);
        boolean back = own == null ? ticks + MAX_GAP < reached : ticks + MAX_STEP_BACK < own;
        if (reached != Long.MIN_VALUE && (back || ticks > reached + MAX_GAP)) {
          if (++leaps > MAX_LEAPS) {
            throw tooManyLeaps();
          }
          ticks = reached + JOINT;
          anchors.add(new TsClock.Anchor(packets.offset(), header.decoded(), ticks));
          before.clear();
        }
        before.put(place, ticks);
        reached = Math.max(reached, latest().ticksOf(header.shown()));
      }
    }
  }

  private @Nullable Probe probe(long offset, long limit) throws IOException {
    packets.moveTo(offset);
    PesHeader header = packets.nextTimed(pids, limit);
    return header == null ? null : new Probe(packets.offset(), header.decoded());
  }

  private TsClock.Anchor latest() {
    return anchors.get(anchors.size() - 1);
  }

  private static long ticks(Probe from, Probe to) {
    return PesHeader.between(from.stamp, to.stamp);
  }

  private static double medianTicksPerByte(List<Probe> probes) {
    double[] rates =
        IntStream.range(1, probes.size())
            .mapToDouble(
                i ->
                    Math.abs(ticks(probes.get(i - 1), probes.get(i)))
                        / (double) (probes.get(i).offset - probes.get(i - 1).offset))
            .sorted()
            .toArray();
    return rates.length == 0 ? 0 : rates[rates.length / 2];
  }

  private static UnplayableFile tooManyLeaps() {
    return UnplayableFile.untilRemuxed("its clock leaps too often");
  }
}
