package org.lamina.media.sound;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.MpegAudioHeader;
import org.lamina.media.file.FileWindow;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.StoredSample;

/** Goes through the frames of an MP3 file. They have no times, so it counts them. */
final class Mp3Scanner implements SampleScanner {
  /** Two of the longest frames, and a header. */
  private static final int PROOF = 2 * 1729 + 4;

  private final FileWindow file;
  private final long start;
  private final MpegAudioHeader first;

  private long position;
  private long number;
  private boolean inStep;
  private boolean changed;

  /** From a first frame at an offset. */
  Mp3Scanner(FileWindow file, long start, MpegAudioHeader first) {
    this.file = file;
    this.start = start;
    this.first = first;
  }

  /**
   * The header of a frame that two more like it follow, or the file's end; empty if none is there.
   */
  static Optional<MpegAudioHeader> proven(FileWindow file, long offset) throws IOException {
    Optional<MpegAudioHeader> header = at(file, offset);
    if (header.isPresent()) {
      file.bytes(offset, PROOF);
    }
    long next = offset;
    for (int seen = 0; header.isPresent() && seen < 3 && next < file.end(); seen++) {
      MpegAudioHeader following = at(file, next).orElse(null);
      if (following == null || following.micros() != header.get().micros()) {
        return Optional.empty();
      }
      next += following.length();
    }
    return header;
  }

  private static Optional<MpegAudioHeader> at(FileWindow file, long offset) throws IOException {
    ByteBuffer bytes = file.bytes(offset, Integer.BYTES);
    return bytes.limit() < Integer.BYTES
        ? Optional.empty()
        : MpegAudioHeader.parse(bytes.getInt(0));
  }

  /** The mean, since some frames have a byte of padding. */
  double frameBytes() {
    return first.samples() / 8.0 * first.bitRate() / first.sampleRate();
  }

  @Override
  public void moveTo(SeekPoint point) {
    position = point.offset();
    number = Math.round((double) point.time() / first.micros());
    inStep = true;
  }

  /** Tags between the frames are passed over. */
  @Override
  public boolean scan(List<StoredSample> found) throws IOException {
    for (; position < file.end(); position++) {
      MpegAudioHeader header = (inStep ? at(file, position) : proven(file, position)).orElse(null);
      inStep = header != null && position + header.length() <= file.end();
      if (header != null && inStep) {
        changed |= header.micros() != first.micros();
        if (header.micros() == first.micros()) {
          long time = micros(number++);
          found.add(
              new StoredSample(
                  0,
                  time,
                  time,
                  micros(number) - time,
                  true,
                  position,
                  header.length(),
                  SoundFormats.MPEG_AUDIO.layout()));
        }
        position += header.length();
        return true;
      }
    }
    return false;
  }

  /** The time is true only at a constant bit rate. */
  @Override
  public @Nullable SeekPoint find(long offset, long limit) throws IOException {
    for (long at = offset; at < Math.min(limit, file.end()); at++) {
      if (proven(file, at).filter(header -> header.bitRate() == first.bitRate()).isPresent()) {
        return new SeekPoint(at, micros(Math.round((double) (at - start) / frameBytes())));
      }
    }
    return null;
  }

  @Override
  public List<String> notes() {
    return changed
        ? List.of("The sound changes its rate midway. Those parts are left out.")
        : List.of();
  }

  private long micros(long frames) {
    return Math.round((double) frames * first.micros());
  }
}
