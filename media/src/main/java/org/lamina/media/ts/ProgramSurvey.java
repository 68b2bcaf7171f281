package org.lamina.media.ts;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;

/** Probes a file's program maps, and bisects down to each place where they change. */
final class ProgramSurvey {
  private static final int PAGE = 8 << 10;

  /** So much is scanned, and not probed. */
  private static final long NEAR = 512 << 10;

  /** A map comes at least twice a second. This is half a second at 60 Mbit/s. */
  private static final long MAX_PROBE = 4 << 20;

  private static final int MAX_BISECTIONS = 2000;

  /** The map at an offset, as a reader finds it that starts {@code from} another. */
  private record Probe(long from, long offset, TrackPids.Part part) {}

  private final PacketReader packets;
  private final TrackPids pids;
  private int bisections;

  private ProgramSurvey(PacketReader packets, TrackPids pids) {
    this.packets = packets;
    this.pids = pids;
  }

  /** At a web server, only the last probe reads more than was announced. */
  static TrackPids of(
      MediaFile file,
      long end,
      int stride,
      Program first,
      List<TsTrack> tracks,
      List<MediaFile.Range> probes)
      throws IOException {
    var survey =
        new ProgramSurvey(
            new PacketReader(new FileWindow(file, end, PAGE), stride), TrackPids.of(first, tracks));
    var before = new Probe(0, 0, survey.pids.at(0));
    if (probes.isEmpty()) {
      survey.scan(0, end);
    }
    for (MediaFile.Range range : probes) {
      boolean brief = file.isRemote() && !range.equals(probes.get(probes.size() - 1));
      Probe next =
          range.offset() > before.offset
              ? survey.probe(
                  range.offset(), brief ? range.end() - 2L * PAGE : range.offset() + MAX_PROBE)
              : null;
      if (next != null) {
        survey.bisect(before, next);
        before = next;
      }
    }
    if (!probes.isEmpty() && survey.pids.parts().size() > 1) {
      survey.scan(before.from, Math.min(end, before.offset + MAX_PROBE));
    }
    return survey.pids;
  }

  private void bisect(Probe from, Probe to) throws IOException {
    if (from.part.equals(to.part)) {
      return;
    }
    if (++bisections > MAX_BISECTIONS) {
      throw changesTooOften();
    }
    Probe middle =
        to.from - from.offset <= NEAR ? null : probe((from.offset + to.from) / 2, to.from);
    if (middle == null) {
      scan(from.from, to.offset + 1);
    } else {
      bisect(from, middle);
      bisect(middle, to);
    }
  }

  private void scan(long from, long limit) throws IOException {
    var tables = new ProgramTables();
    packets.moveTo(from);
    for (TrackPids.Part part; (part = next(tables, limit)) != null; ) {
      if (!part.equals(pids.at(packets.offset()))) {
        pids.parts().put(packets.offset(), part);
      }
      if (pids.parts().size() > MAX_BISECTIONS) {
        throw changesTooOften();
      }
    }
  }

  private @Nullable Probe probe(long from, long limit) throws IOException {
    packets.moveTo(from);
    TrackPids.Part part = next(new ProgramTables(), limit);
    return part == null ? null : new Probe(from, packets.offset(), part);
  }

  private TrackPids.@Nullable Part next(ProgramTables tables, long limit) throws IOException {
    for (TsPacket packet; (packet = packets.next(limit)) != null; ) {
      Program program = tables.follow(packet, pids.first().number());
      if (program != null) {
        return pids.in(program);
      }
    }
    return null;
  }

  private static UnplayableFile changesTooOften() {
    return UnplayableFile.untilRemuxed("its streams change too often");
  }
}
