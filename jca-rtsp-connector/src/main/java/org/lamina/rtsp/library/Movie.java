package org.lamina.rtsp.library;

import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.sdp.Sdp;
import org.mp4parser.boxes.iso14496.part12.MovieBox;
import org.mp4parser.boxes.iso14496.part12.TrackBox;

/**
 * What a file's tables say: its first video track and its first AAC track.
 *
 * @param stamp the file's size and time, by which its versions are told apart
 * @param delay added to the samples' times, so that no picture comes before 0
 */
record Movie(Path file, String stamp, List<Part> parts, long delay, Sdp sdp) {
  static final int FIRST_PAYLOAD_TYPE = 96;

  /** One track. */
  record Part(Coding coding, Samples samples) {}

  static Movie read(Path file) throws IOException, Unplayable {
    String stamp = stamp(file);
    try (FileChannel channel = FileChannel.open(file)) {
      List<Part> parts = parts(channel);
      Part lead = parts.get(0);
      long delay = lead.coding.kind().equals("video") ? Math.max(0, -lead.samples.earliest()) : 0;
      for (Part part : parts) {
        requireWhole(channel, part);
      }
      return new Movie(file, stamp, parts, delay, describe(parts, delay, stamp));
    }
  }

  boolean isUnchanged() throws IOException {
    return stamp.equals(stamp(file));
  }

  private static String stamp(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return attributes.size() + "-" + attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS);
  }

  /** The parser reads lazily, and meets a damaged box with any exception. */
  private static List<Part> parts(FileChannel channel) throws IOException, Unplayable {
    try {
      MovieBox movie = Boxes.movie(channel);
      List<Part> parts = new ArrayList<>();
      first(movie, "vide", "video", "H.264, H.265 or MPEG-4 Part 2").ifPresent(parts::add);
      first(movie, "soun", "audio", "AAC").ifPresent(parts::add);
      if (parts.isEmpty()) {
        throw new Unplayable("it has neither video nor audio");
      }
      return parts;
    } catch (RuntimeException | AssertionError | EOFException unreadable) {
      Logger.getLogger(Movie.class.getName())
          .log(Level.FINE, "a file of the library does not parse", unreadable);
      throw Unplayable.damaged();
    }
  }

  /** Empty if there is no such track. One that cannot be played is not passed over in silence. */
  private static Optional<Part> first(MovieBox movie, String handler, String kind, String playable)
      throws Unplayable {
    List<TrackBox> tracks =
        movie.getBoxes(TrackBox.class).stream()
            .filter(track -> track.getMediaBox().getHandlerBox().getHandlerType().equals(handler))
            .toList();
    for (TrackBox track : tracks) {
      Optional<Coding> coding = Coding.of(track).filter(found -> found.kind().equals(kind));
      if (coding.isPresent()) {
        return Optional.of(
            new Part(coding.get(), Samples.of(track, movie.getMovieHeaderBox().getTimescale())));
      }
    }
    if (!tracks.isEmpty()) {
      throw new Unplayable(
          "its " + kind + " (" + Coding.name(tracks.get(0)) + ") is not " + playable);
    }
    return Optional.empty();
  }

  private static void requireWhole(FileChannel channel, Part part) throws IOException, Unplayable {
    Samples samples = part.samples;
    if (Arrays.stream(samples.offsets()).anyMatch(offset -> offset < 0)) {
      throw Unplayable.damaged();
    }
    if (samples.reach() > channel.size()) {
      throw Unplayable.halfCopied();
    }
    int last = samples.count() - 1;
    part.coding
        .packing()
        .payloads(Boxes.read(channel, samples.offsets()[last], samples.sizes()[last]));
  }

  /**
   * The stamp stands in the format line, which players pass over, so that a new file is a new
   * edition.
   */
  private static Sdp describe(List<Part> parts, long delay, String stamp) throws Unplayable {
    long end = delay + parts.stream().mapToLong(part -> part.samples.end()).max().orElseThrow();
    StringBuilder text = new StringBuilder("a=range:npt=0-" + new MediaTime(end) + "\n");
    for (int i = 0; i < parts.size(); i++) {
      Coding coding = parts.get(i).coding;
      int type = FIRST_PAYLOAD_TYPE + i;
      text.append("m=" + coding.kind() + " 0 RTP/AVP " + type + "\n")
          .append("a=rtpmap:" + type + " " + coding.rtpmap() + "\n")
          .append("a=fmtp:" + type + " " + coding.parameters() + ";x-file=" + stamp + "\n");
    }
    try {
      Sdp sdp = Sdp.parse(text.toString());
      if (sdp.duration() == null) {
        throw Unplayable.damaged();
      }
      return sdp;
    } catch (Refusal unreadable) {
      throw Unplayable.damaged();
    }
  }
}
