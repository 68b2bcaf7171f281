package org.lamina.media.movie;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.Cue;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.file.MediaFile;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.MediaTime;

/**
 * Walks a movie's samples with its tracks merged by decode time, and reads them as access units.
 */
public final class MovieReader {

  /**
   * A sample that has not been read. Its times are on the title's timeline, in RTP ticks.
   *
   * @param size of the range of the file that reading it needs; 0 if it needs none
   */
  public record Sample(
      int track,
      long offset,
      int size,
      long ticks,
      long decodeTicks,
      boolean sync,
      SampleLayout layout) {}

  /**
   * A sample that has been read only as far as its role needs.
   *
   * @param unit has zeros for the bytes that were not read, and no part longer than one payload
   *     unless it was read whole
   * @param omitted how many more bytes the whole sample takes in a segment file
   */
  public record Headers(AccessUnit unit, int omitted) {}

  private final Movie movie;
  private final MediaFile file;
  private final SampleWalk walk;

  /** Null before the first seek. */
  private @Nullable CueQueue cues;

  /** The walk's next sample of pictures or sound, behind the cues that are due before it. */
  private @Nullable StoredSample ahead;

  private long bytesRead;

  /**
   * Starts at the movie's start.
   *
   * @param file the version that the movie was read from; the caller closes it
   */
  public MovieReader(Movie movie, MediaFile file) throws IOException {
    this.movie = movie;
    this.file = file;
    walk = movie.container().walk(file);
  }

  /**
   * The time of the lead track's last sync sample at or before a position; zero for its first. A
   * seek must follow.
   */
  public MediaTime syncSampleAt(MediaTime position) throws IOException {
    return new MediaTime(walk.syncSampleAt(position.micros()));
  }

  /**
   * Goes to each track's first sample, in the order of decoding, that is not shown before a time.
   */
  public void seek(MediaTime time) throws IOException {
    cues = place(time.micros());
  }

  private CueQueue place(long time) throws IOException {
    walk.seek(time);
    ahead = null;
    List<MovieTrack> own = movie.container().tracks();
    var queue =
        new CueQueue(
            time,
            movie.container().end(),
            (cue, at) -> cue.track() >= own.size() || walk.findsAt(cue, at));
    for (int i = 0; i < movie.subtitles().size(); i++) {
      for (Cue cue : movie.subtitles().get(i).cues()) {
        queue.add(own.size() + i, cue, -own.get(0).skipped());
      }
    }
    return queue;
  }

  /** The sample that is decoded next; null at the movie's end. */
  public @Nullable Sample next() throws IOException {
    CueQueue queue = cues == null ? place(0) : cues;
    cues = queue;
    for (StoredSample walked; ahead == null && (walked = walk.next()) != null; ) {
      if (described(walked.track()).isText()) {
        queue.add(walked);
      } else {
        ahead = walked;
      }
    }
    StoredSample next =
        queue.poll(ahead == null ? Long.MAX_VALUE : Math.max(ahead.shown(), ahead.decoded()));
    if (next == null && ahead != null) {
      queue.pass(ahead);
      next = queue.poll(ahead.shown());
    }
    if (next == null) {
      next = ahead;
      ahead = null;
    }
    if (next == null) {
      return null;
    }
    Track track = described(next.track());
    return new Sample(
        next.track(),
        next.offset(),
        next.size(),
        track.ticks(next.shown()),
        track.ticks(next.decoded()),
        next.sync(),
        next.layout());
  }

  /** Reads all of a sample. */
  public AccessUnit read(Sample sample) throws IOException {
    var bytes = SampleLayout.Bytes.of(read(sample, 0, sample.size()));
    List<byte[]> parts = new ArrayList<>();
    for (SampleLayout.Part part : sample.layout().parts(sample.size(), bytes)) {
      parts.add(part.head(part.length()));
    }
    return unit(sample, parts);
  }

  /** Reads a few bytes of each slice, all of any other NAL unit, and nothing of sound. */
  public Headers readHeaders(Sample sample) throws IOException {
    PayloadFormat format = PayloadFormat.of(described(sample.track()));
    SampleLayout.Bytes bytes = (at, length) -> read(sample, at, length);
    List<byte[]> parts = new ArrayList<>();
    int omitted = 0;
    for (SampleLayout.Part part : sample.layout().parts(sample.size(), bytes)) {
      byte[] head = part.head(format.headLength());
      byte[] kept =
          format.isHeadEnough(head)
              ? Arrays.copyOf(head, Math.min(part.length(), PayloadFormat.MAX_PAYLOAD))
              : part.head(part.length());
      parts.add(kept);
      omitted += format.storedLength(part.length()) - format.storedLength(kept.length);
    }
    return new Headers(unit(sample, parts), omitted);
  }

  /**
   * The same up to the first slice, which decides the role. Each further header would have to wait
   * for the one before, so the stored length of the rest is an estimate.
   */
  public Headers readFirstHeaders(Sample sample) throws IOException {
    PayloadFormat format = PayloadFormat.of(described(sample.track()));
    int lengthBytes = sample.layout().lengthBytes();
    int headBytes = lengthBytes + format.headLength();
    long end = 0;
    boolean slice = false;
    while (lengthBytes > 0 && !slice && end + headBytes <= sample.size()) {
      byte[] head = read(sample, (int) end, headBytes);
      end += lengthBytes + new BigInteger(1, head, 0, lengthBytes).longValue();
      slice = format.isHeadEnough(Arrays.copyOfRange(head, lengthBytes, headBytes));
    }
    int rest = (int) Math.max(0, sample.size() - end - lengthBytes);
    if (!slice || rest == 0) {
      return readHeaders(sample);
    }
    Headers first =
        readHeaders(
            new Sample(
                sample.track(),
                sample.offset(),
                (int) end,
                sample.ticks(),
                sample.decodeTicks(),
                sample.sync(),
                sample.layout()));
    return new Headers(first.unit(), first.omitted() + format.storedLength(rest));
  }

  /** Of samples, and not of tables. */
  public long bytesRead() {
    return bytesRead;
  }

  private byte[] read(Sample sample, int at, int length) throws IOException {
    bytesRead += length;
    return length == 0 ? new byte[0] : file.read(sample.offset() + at, length).array();
  }

  private AccessUnit unit(Sample sample, List<byte[]> parts) {
    return new AccessUnit(
        described(sample.track()), sample.ticks(), sample.decodeTicks(), sample.sync(), parts);
  }

  private Track described(int track) {
    return movie.sdp().tracks().get(track);
  }
}
