package org.lamina.media.ts;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.time.SlotGrid;

/** Finds the frames in one stream's PES packets. A frame may go on in the next packet. */
final class SoundFrames {
  static final String CHANGES =
      "The sound changes its format, rate or channels midway. Those parts are silent.";

  private static final SampleLayout CHANGED =
      (size, range) -> {
        throw new UnplayableFile("its sound changes its rate or channels midway");
      };

  private final int place;
  private final TsTrack track;
  private final int stride;
  private final boolean reports;

  /** The packet in which a frame has begun, with the frame's index and time; null if none has. */
  private @Nullable Pes open;

  private int openAt;
  private double openTime;
  private boolean changed;
  private double reportedAt = Double.NEGATIVE_INFINITY;

  /** It {@code reports} a change of format to the fill if no note of the title names one. */
  SoundFrames(int place, TsTrack track, int stride, boolean reports) {
    this.reports = reports;
    this.place = place;
    this.track = track;
    this.stride = stride;
  }

  /** The next packet does not follow the last. */
  void restart() {
    open = null;
  }

  /** Whether frames have been left out for another rate or other channels than the first had. */
  boolean hasChanged() {
    return changed;
  }

  /** A packet's time is that of the first frame that starts in it. */
  void add(Pes pes, long shown, List<StoredSample> found) {
    byte[] payload = pes.payload().array();
    int at = open == null ? 0 : finish(open, pes, found);
    double time = (double) shown;
    open = null;
    at = track.codec().frame(payload, at) == null ? track.codec().start(payload, at) : at;
    while (at >= 0 && at < payload.length) {
      StreamCodec.Framing frame = track.codec().frame(payload, at);
      if (frame == null || at + frame.length() > payload.length) {
        open = pes;
        openAt = at;
        openTime = time;
        return;
      }
      add(frame, pes, pes.end(), at, time, found);
      at += frame.length();
      time += frame.micros();
    }
  }

  /** Returns how many bytes of the next packet the frame takes. */
  private int finish(Pes begun, Pes next, List<StoredSample> found) {
    int held = begun.payload().limit() - openAt;
    byte[] joined =
        ByteBuffer.allocate(held + next.payload().limit())
            .put(begun.payload().slice(openAt, held))
            .put(next.payload().duplicate())
            .array();
    StreamCodec.Framing frame = track.codec().frame(joined, 0);
    if (frame == null
        || frame.length() > joined.length
        || next.pid() != begun.pid()
        || next.end() - begun.start() > StoredSample.MAX_BYTES) {
      return 0;
    }
    add(frame, begun, next.end(), openAt, openTime, found);
    return Math.max(0, frame.length() - held);
  }

  private void add(
      StreamCodec.Framing frame,
      Pes begun,
      long end,
      int at,
      double time,
      List<StoredSample> found) {
    long start = begun.start();
    int pid = begun.pid();
    if (frame.configuration() != track.configuration()) {
      changed = true;
      // Probes can miss a short change. A frame that cannot be read has the fill report it, but
      // many in a row would end the viewing.
      if (reports && place > 0 && Math.abs(time - reportedAt) >= (double) SlotGrid.STEP.micros()) {
        reportedAt = time;
        found.add(
            new StoredSample(
                place, Math.round(time), Math.round(time), 0, true, start, TsPacket.SIZE, CHANGED));
      }
      return;
    }
    int length = frame.length() - frame.header();
    SampleLayout layout =
        (size, range) -> {
          SampleLayout.Bytes content =
              (from, count) -> {
                byte[] payload = Pes.payloadIn(range.read(0, size), pid, stride);
                if (at + frame.length() > payload.length) {
                  throw UnplayableFile.damagedFrame();
                }
                return SampleLayout.Bytes.of(payload).read(at + frame.header() + from, count);
              };
          return track.format().layout().parts(length, content);
        };
    long shown = Math.round(time);
    found.add(
        new StoredSample(
            place,
            shown,
            shown,
            Math.round(frame.micros()),
            true,
            start,
            (int) (end - start),
            layout));
  }
}
