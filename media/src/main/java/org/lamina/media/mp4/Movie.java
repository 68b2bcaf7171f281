package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.lamina.media.Refusal;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.SkippedStart;

/**
 * What a file's tables say: its first video track and its first AAC track.
 *
 * @param stamp the file's size and time, by which its versions are told apart
 * @param delay added to the samples' times, so that the first picture that is played is not before
 *     0
 */
public record Movie(Path file, String stamp, List<Part> parts, long delay, Sdp sdp) {
  static final int FIRST_PAYLOAD_TYPE = 96;

  /** The heap that a movie takes apart from its indexes and texts, rounded up. */
  private static final int FIXED_BYTES = 4096;

  /** One track. */
  record Part(TrackFormat coding, SampleIndex samples, PlayedSamples trim) {
    static Part of(TrackFormat coding, TrackBox track, SampleTables tables)
        throws IOException, UnplayableFile {
      SampleIndex samples = SampleIndex.of(track, tables);
      boolean video = coding.kind().equals("video");
      return new Part(
          coding,
          samples,
          PlayedSamples.of(samples, tables.open(track.boxes().file()), track.edit(), video));
    }

    /** What puts its first picture at 0, or after the pause with which its edit list begins. */
    long delay() {
      return trim.cutsTheStart()
          ? -Math.min(trim.skipped(), trim.from())
          : Math.max(0, -samples.earliest());
    }
  }

  /**
   * @param stamp taken before this call, so that a change meanwhile is noticed
   */
  public static Movie read(Path file, String stamp) throws IOException, UnplayableFile {
    try (FileChannel channel = FileChannel.open(file)) {
      List<TrackBox> tracks = MovieBox.tracks(new Boxes(channel));
      List<Part> parts = new ArrayList<>();
      first(tracks, "video").ifPresent(parts::add);
      first(tracks, "audio").ifPresent(parts::add);
      if (parts.isEmpty()) {
        throw new UnplayableFile("it has neither video nor audio");
      }
      Part lead = parts.get(0);
      long delay = lead.coding.kind().equals("video") ? lead.delay() : 0;
      for (Part part : parts) {
        requireWritten(channel, part);
      }
      return new Movie(file, stamp, List.copyOf(parts), delay, describe(parts, delay, stamp));
    }
  }

  /** The parameters are held once more in each form of the description. */
  public int heapBytes() {
    return FIXED_BYTES
        + 4 * file.toString().length()
        + parts.stream()
            .mapToInt(part -> part.samples.heapBytes() + 6 * part.coding.parameters().length())
            .sum();
  }

  public boolean isUnchanged() throws IOException {
    return stamp.equals(stamp(file));
  }

  public static String stamp(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return attributes.size() + "-" + attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS);
  }

  /**
   * The first track of a kind that can be played; empty if none has samples. If some have, and none
   * of them can be played, the file is refused rather than played without.
   */
  private static Optional<Part> first(List<TrackBox> tracks, String kind)
      throws IOException, UnplayableFile {
    UnplayableFile refusal = null;
    for (TrackBox track : tracks) {
      if (kind.equals(track.kind())) {
        try {
          SampleTables tables = SampleTables.of(track);
          if (!tables.isEmpty()) {
            return Optional.of(Part.of(coding(track, tables, kind), track, tables));
          }
        } catch (UnplayableFile cause) {
          if (cause.isHalfCopied()) {
            throw cause;
          }
          refusal = refusal == null ? cause : refusal;
        }
      }
    }
    if (refusal != null) {
      throw refusal;
    }
    return withoutHandler(tracks, kind);
  }

  /** Like ffmpeg, it goes by a track's format where its handler does not tell. */
  private static Optional<Part> withoutHandler(List<TrackBox> tracks, String kind)
      throws IOException, UnplayableFile {
    for (TrackBox track : tracks) {
      if (track.kind() == null) {
        SampleTables tables = SampleTables.of(track);
        TrackFormat coding;
        try {
          coding = coding(track, tables, kind);
        } catch (UnplayableFile anotherKind) {
          continue;
        }
        if (!tables.isEmpty()) {
          return Optional.of(Part.of(coding, track, tables));
        }
      }
    }
    return Optional.empty();
  }

  private static TrackFormat coding(TrackBox track, SampleTables tables, String kind)
      throws IOException, UnplayableFile {
    TrackFormat first = null;
    for (Box entry : SampleEntry.used(track, tables)) {
      TrackFormat coding = TrackFormat.of(SampleEntry.read(track.boxes(), entry)).orElse(null);
      if (coding == null || !coding.kind().equals(kind)) {
        String playable = kind.equals("video") ? "H.264, H.265 or MPEG-4 Part 2" : "AAC";
        throw new UnplayableFile("its " + kind + " (" + entry.type() + ") is not " + playable);
      }
      if (first != null && !first.equals(coding)) {
        throw new UnplayableFile("a track changes its format midway");
      }
      first = coding;
    }
    if (first == null) {
      throw UnplayableFile.damaged();
    }
    return first;
  }

  /** A file that was given its length before its bytes ends in zeros, which no frame is. */
  private static void requireWritten(FileChannel channel, Part part)
      throws IOException, UnplayableFile {
    SampleCursor last = part.samples.last();
    ByteBuffer bytes = Boxes.read(channel, last.offset(), last.size());
    if (IntStream.range(0, last.size()).allMatch(i -> bytes.get(i) == 0)) {
      throw UnplayableFile.halfCopied();
    }
    part.coding.packing().payloads(bytes);
  }

  /**
   * The stamp stands in the format line, which players pass over, so that a new file is a new
   * edition.
   */
  private static Sdp describe(List<Part> parts, long delay, String stamp) throws UnplayableFile {
    long end = delay + parts.stream().mapToLong(part -> part.trim.end()).max().orElseThrow();
    StringBuilder text = new StringBuilder("a=range:npt=0-" + new MediaTime(end) + "\n");
    for (int i = 0; i < parts.size(); i++) {
      TrackFormat coding = parts.get(i).coding;
      int type = FIRST_PAYLOAD_TYPE + i;
      text.append("m=" + coding.kind() + " 0 RTP/AVP " + type + "\n")
          .append("a=rtpmap:" + type + " " + coding.rtpmap() + "\n")
          .append("a=fmtp:" + type + " " + coding.parameters() + ";x-file=" + stamp)
          .append(SkippedStart.parameter(parts.get(i).trim.skipped()) + "\n");
    }
    try {
      Sdp sdp = Sdp.parse(text.toString());
      if (sdp.duration() == null) {
        throw UnplayableFile.damaged();
      }
      return sdp;
    } catch (Refusal unreadable) {
      throw UnplayableFile.damaged();
    }
  }
}
