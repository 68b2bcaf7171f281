package org.lamina.media.mp4;

import java.io.IOException;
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
public record Movie(Path file, String stamp, List<MovieTrack> tracks, long delay, Sdp sdp) {
  private static final int FIRST_PAYLOAD_TYPE = 96;

  /** The heap that a movie takes apart from its indexes and texts, rounded up. */
  private static final int FIXED_BYTES = 4096;

  /** A track that is played. */
  record MovieTrack(TrackFormat format, SampleIndex samples, PlayedSamples played) {
    static MovieTrack of(TrackFormat format, TrackBox track, SampleTables tables)
        throws IOException {
      SampleIndex samples = SampleIndex.of(track, tables);
      SampleTables.Open open = tables.open(track.boxes().file());
      return new MovieTrack(
          format, samples, PlayedSamples.of(samples, open, track.edit(), format.layout().video()));
    }

    /** What puts its first picture at 0, or after the pause with which its edit list begins. */
    long delay() {
      return played.cutsTheStart()
          ? -Math.min(played.skipped(), played.from())
          : Math.max(0, -samples.earliest());
    }
  }

  /**
   * Reads a file's tables.
   *
   * @param stamp taken before this call, so that a change meanwhile is noticed
   */
  public static Movie read(Path file, String stamp) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      List<TrackBox> boxes = MovieBox.tracks(new Boxes(channel));
      List<MovieTrack> tracks = new ArrayList<>();
      first(boxes, "video").ifPresent(tracks::add);
      first(boxes, "audio").ifPresent(tracks::add);
      if (tracks.isEmpty()) {
        throw new UnplayableFile("it has neither video nor audio");
      }
      MovieTrack lead = tracks.get(0);
      long delay = lead.format.layout().video() ? lead.delay() : 0;
      for (MovieTrack track : tracks) {
        requireWritten(channel, track);
      }
      return new Movie(file, stamp, List.copyOf(tracks), delay, describe(tracks, delay, stamp));
    }
  }

  /** The parameters are held once more in each form of the description. */
  public int heapBytes() {
    return FIXED_BYTES
        + 4 * file.toString().length()
        + tracks.stream()
            .mapToInt(track -> track.samples.heapBytes() + 6 * track.format.parameters().length())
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
  private static Optional<MovieTrack> first(List<TrackBox> tracks, String kind) throws IOException {
    UnplayableFile refusal = null;
    for (TrackBox track : tracks) {
      if (kind.equals(track.kind())) {
        try {
          SampleTables tables = SampleTables.of(track);
          if (!tables.isEmpty()) {
            return Optional.of(MovieTrack.of(format(track, tables, kind), track, tables));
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
  private static Optional<MovieTrack> withoutHandler(List<TrackBox> tracks, String kind)
      throws IOException {
    for (TrackBox track : tracks) {
      if (track.kind() == null) {
        SampleTables tables = SampleTables.of(track);
        TrackFormat format;
        try {
          format = format(track, tables, kind);
        } catch (UnplayableFile anotherKind) {
          continue;
        }
        if (!tables.isEmpty()) {
          return Optional.of(MovieTrack.of(format, track, tables));
        }
      }
    }
    return Optional.empty();
  }

  private static TrackFormat format(TrackBox track, SampleTables tables, String kind)
      throws IOException {
    TrackFormat first = null;
    for (Box entry : SampleEntry.used(track, tables)) {
      TrackFormat format = TrackFormat.of(SampleEntry.read(track.boxes(), entry)).orElse(null);
      if (format == null || !format.kind().equals(kind)) {
        String playable = kind.equals("video") ? "H.264, H.265 or MPEG-4 Part 2" : "AAC";
        throw new UnplayableFile("its " + kind + " (" + entry.type() + ") is not " + playable);
      }
      if (first != null && !first.equals(format)) {
        throw new UnplayableFile("a track changes its format midway");
      }
      first = format;
    }
    if (first == null) {
      throw UnplayableFile.damaged();
    }
    return first;
  }

  /** A file that was given its length before its bytes ends in zeros, which no frame is. */
  private static void requireWritten(FileChannel channel, MovieTrack track) throws IOException {
    SampleCursor last = track.samples.last();
    byte[] bytes = Boxes.read(channel, last.offset(), last.size()).array();
    if (IntStream.range(0, last.size()).allMatch(i -> bytes[i] == 0)) {
      throw UnplayableFile.halfCopied();
    }
    track.format.layout().parts(last.size(), SampleLayout.Bytes.of(bytes));
  }

  /**
   * The stamp stands in the format line, which players pass over, so that a new file is a new
   * edition.
   */
  private static Sdp describe(List<MovieTrack> tracks, long delay, String stamp)
      throws UnplayableFile {
    long end = delay + tracks.stream().mapToLong(track -> track.played.end()).max().orElseThrow();
    StringBuilder text = new StringBuilder("a=range:npt=0-" + new MediaTime(end) + "\n");
    for (int i = 0; i < tracks.size(); i++) {
      TrackFormat format = tracks.get(i).format;
      int type = FIRST_PAYLOAD_TYPE + i;
      text.append("m=" + format.kind() + " 0 RTP/AVP " + type + "\n")
          .append("a=rtpmap:" + type + " " + format.rtpmap() + "\n")
          .append("a=fmtp:" + type + " " + format.parameters() + ";x-file=" + stamp)
          .append(SkippedStart.parameter(tracks.get(i).played.skipped()) + "\n");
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
