package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.MediaTime;

/**
 * Walks a movie's samples with its tracks merged by decode time, and reads them as access units.
 */
public final class MovieReader {
  /** After a seek, the sound starts so many microseconds early, to cover a block's first frames. */
  private static final long SOUND_BEFORE = 50_000;

  /** What the tables say of a sample. Its times are on the title's timeline, in RTP ticks. */
  public record Sample(
      int track, long offset, int size, long ticks, long decodeTicks, boolean sync) {}

  /**
   * A sample that has been read only as far as its role needs.
   *
   * @param unit has zeros for the bytes that were not read, and no part longer than one payload
   *     unless it was read whole
   * @param omitted how many more bytes the whole sample takes in a segment file
   */
  record Headers(AccessUnit unit, int omitted) {}

  private final Movie movie;
  private final FileChannel file;
  private final List<SampleTables.Open> tables;
  private final SampleCursor[] next;
  private long bytesRead;

  /** Starts at the movie's start. */
  public MovieReader(Movie movie, FileChannel file) throws IOException {
    this.movie = movie;
    this.file = file;
    tables = movie.tracks().stream().map(track -> track.samples().tables().open(file)).toList();
    next = new SampleCursor[tables.size()];
    seek(MediaTime.ZERO);
  }

  /** The time of the lead track's last sync sample at or before a position; zero for its first. */
  MediaTime syncSampleAt(MediaTime position) throws IOException {
    PlayedSamples played = played(0);
    long wanted =
        Math.max(played.from(), Math.min(position.micros() - movie.delay(), played.end() - 1));
    SampleCursor key = samples(0).keyAt(tables.get(0), wanted);
    long shown = samples(0).shown(key);
    boolean first = key.number() == 0 || shown <= played.from();
    return new MediaTime(first ? 0 : Math.max(0, shown + movie.delay()));
  }

  /**
   * Goes to each track's first sample, in the order of decoding, that is not shown before a time.
   */
  void seek(MediaTime time) throws IOException {
    for (int track = 0; track < next.length; track++) {
      long from = Math.max(0, time.micros() - (track == 0 ? 0 : SOUND_BEFORE)) - movie.delay();
      boolean firstPicture =
          described(track).isVideo()
              && time.equals(MediaTime.ZERO)
              && !played(track).cutsTheStart();
      next[track] =
          firstPicture
              ? samples(track).first()
              : samples(track).from(tables.get(track), Math.max(from, played(track).from()));
    }
  }

  /** The sample that is decoded next; null at the movie's end. */
  public @Nullable Sample next() throws IOException {
    for (int track = due(); track >= 0; track = due()) {
      SampleCursor at = next[track];
      long shown = samples(track).shown(at);
      var sample =
          new Sample(
              track,
              at.offset(),
              at.size(),
              ticks(track, shown),
              ticks(track, samples(track).decoded(at)),
              at.isKey());
      at.next(tables.get(track));
      if (sample.size() > 0 && shown >= played(track).from()) {
        return sample;
      }
    }
    return null;
  }

  /** Reads all of a sample. */
  public AccessUnit read(Sample sample) throws IOException {
    var bytes = SampleLayout.Bytes.of(read(sample, 0, sample.size()));
    List<byte[]> parts = new ArrayList<>();
    for (SampleLayout.Part part : layout(sample).parts(sample.size(), bytes)) {
      parts.add(bytes.read(part.at(), part.length()));
    }
    return unit(sample, parts);
  }

  /** Reads a few bytes of each slice, all of any other NAL unit, and nothing of sound. */
  Headers readHeaders(Sample sample) throws IOException {
    PayloadFormat format = PayloadFormat.of(described(sample.track()));
    SampleLayout.Bytes bytes = (at, length) -> read(sample, at, length);
    List<byte[]> parts = new ArrayList<>();
    int omitted = 0;
    for (SampleLayout.Part part : layout(sample).parts(sample.size(), bytes)) {
      byte[] head = bytes.read(part.at(), Math.min(part.length(), format.headLength()));
      byte[] kept =
          format.isHeadEnough(head)
              ? Arrays.copyOf(head, Math.min(part.length(), PayloadFormat.MAX_PAYLOAD))
              : bytes.read(part.at(), part.length());
      parts.add(kept);
      omitted += format.storedLength(part.length()) - format.storedLength(kept.length);
    }
    return new Headers(unit(sample, parts), omitted);
  }

  /** Of samples, and not of tables. */
  long bytesRead() {
    return bytesRead;
  }

  private byte[] read(Sample sample, int at, int length) throws IOException {
    bytesRead += length;
    return Boxes.read(file, sample.offset() + at, length).array();
  }

  private AccessUnit unit(Sample sample, List<byte[]> parts) {
    return new AccessUnit(
        described(sample.track()), sample.ticks(), sample.decodeTicks(), sample.sync(), parts);
  }

  /** The track whose next sample is decoded first; -1 if none is left. */
  private int due() {
    int due = -1;
    for (int track = 0; track < next.length; track++) {
      if (!next[track].hasEnded()
          && next[track].number() < played(track).until()
          && (due < 0 || samples(track).decoded(next[track]) < samples(due).decoded(next[due]))) {
        due = track;
      }
    }
    return due;
  }

  private long ticks(int track, long movieMicros) {
    return described(track).ticks(movieMicros + movie.delay());
  }

  private Track described(int track) {
    return movie.sdp().tracks().get(track);
  }

  private SampleLayout layout(Sample sample) {
    return movie.tracks().get(sample.track()).format().layout();
  }

  private PlayedSamples played(int track) {
    return movie.tracks().get(track).played();
  }

  private SampleIndex samples(int track) {
    return movie.tracks().get(track).samples();
  }
}
