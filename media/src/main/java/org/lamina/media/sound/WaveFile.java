package org.lamina.media.sound;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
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

  /** In place of a size that is unknown, or that RF64 has in 64 bits (EBU Tech 3306). */
  private static final long UNSTATED = 0xffff_ffffL;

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
    long wide = 0;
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
        long length = size == UNSTATED ? wide : size;
        boolean cutShort = length > file.size() - at;
        boolean finished = length > 0 && !cutShort && endsSound(window, at + length);
        return scanned(format, at, finished ? at + length : file.size(), finished, cutShort);
      } else if (FileWindow.has(header, 0, "ds64") && at + 16 <= file.size()) {
        wide = window.bytes(at, 16).order(ByteOrder.LITTLE_ENDIAN).getLong(8);
      }
      at += size + size % 2;
    }
    throw UnplayableFile.halfCopied();
  }

  /**
   * Whether the file's end, a chunk or a tag follows an offset, perhaps after a byte of padding.
   */
  private static boolean endsSound(FileWindow file, long offset) throws IOException {
    for (long at = offset; at <= offset + offset % 2; at++) {
      ByteBuffer next = file.bytes(at, CHUNK_HEADER).order(ByteOrder.LITTLE_ENDIAN);
      if (next.limit() < CHUNK_HEADER
          || FileWindow.has(next, 0, "ID3")
          || FileWindow.has(next, 0, "TAG")
          || (IntStream.range(0, 4).allMatch(i -> next.get(i) >= ' ')
              && Integer.toUnsignedLong(next.getInt(4)) <= file.end() - at)) {
        return true;
      }
    }
    return false;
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
