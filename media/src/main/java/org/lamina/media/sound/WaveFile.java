package org.lamina.media.sound;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekIndex;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.movie.TrackFormat;
import org.lamina.media.sdp.TrackLabel;

/** A WAV file, in which a time follows from an offset. */
public final class WaveFile implements SampleScanner {
  private static final int CHUNK_HEADER = 8;
  private static final int MAX_CHUNKS = 1000;
  private static final int MAX_FORMAT = 64;

  private final TrackFormat format;
  private final TrackFormat.Pcm pcm;
  private final long start;
  private final long end;

  /** What one scan takes: whole packets, so that they fall alike wherever a walk begins. */
  private final int step;

  private long position;

  private WaveFile(TrackFormat format, long start, long end) {
    this.format = format;
    this.start = start;
    this.end = end;
    pcm = requireNonNull(format.pcm());
    step = 32 * pcm.perPacket() * pcm.bytes();
  }

  /** By a file's first bytes. */
  public static boolean recognizes(ByteBuffer head) {
    return (FileWindow.has(head, 0, "RIFF") || FileWindow.has(head, 0, "RF64"))
        && FileWindow.has(head, 8, "WAVE");
  }

  /** A recorder that has crashed, or a file of over 4 GiB, states no true size of its sound. */
  public static ScannedFile read(MediaFile file) throws IOException {
    var window = new FileWindow(file, file.size(), 4096);
    TrackFormat format = null;
    long at = 12;
    for (int seen = 0; seen < MAX_CHUNKS && at + CHUNK_HEADER <= file.size(); seen++) {
      ByteBuffer header = window.bytes(at, CHUNK_HEADER).order(ByteOrder.LITTLE_ENDIAN);
      long size = Integer.toUnsignedLong(header.getInt(4));
      at += CHUNK_HEADER;
      if (FileWindow.has(header, 0, "fmt ")) {
        format =
            SoundFormats.wave(window.bytes(at, (int) Math.min(size, MAX_FORMAT)))
                .orElseThrow(
                    () -> new UnplayableFile("its sound is not G.711, or PCM of up to 24 bits"));
      } else if (FileWindow.has(header, 0, "data") && format != null) {
        boolean stated = size > 0 && size < 0xffff_ffffL;
        boolean finished = stated && at + size <= file.size();
        return scanned(
            format, at, finished ? at + size : file.size(), finished, stated && !finished);
      }
      at += size + size % 2;
    }
    throw UnplayableFile.halfCopied();
  }

  private static ScannedFile scanned(
      TrackFormat format, long start, long end, boolean finished, boolean cutShort) {
    return new ScannedFile(
        List.of(new MovieTrack(format, TrackLabel.NONE)),
        cutShort ? List.of(CUT_SHORT) : List.of(),
        opened -> new WaveFile(format, start, end),
        new SeekIndex(List.of(new SeekPoint(start, 0)), false),
        end,
        finished,
        true);
  }

  @Override
  public void moveTo(SeekPoint point) {
    position = point.offset();
  }

  @Override
  public boolean scan(List<StoredSample> found) {
    int size = (int) Math.min(step, end - position);
    if (size < pcm.bytes()) {
      return false;
    }
    long time = micros(position);
    found.add(
        new StoredSample(
            0, time, time, micros(position + size) - time, true, position, size, format.layout()));
    position += size;
    return true;
  }

  @Override
  public @Nullable SeekPoint find(long offset, long limit) {
    long next = start + (offset - start + step - 1) / step * step;
    return next < Math.min(limit, end) ? new SeekPoint(next, micros(next)) : null;
  }

  @Override
  public List<String> notes() {
    return List.of();
  }

  private long micros(long offset) {
    long instants = (offset - start) / pcm.bytes();
    return Math.round((double) instants * 1e6 / pcm.rate());
  }
}
