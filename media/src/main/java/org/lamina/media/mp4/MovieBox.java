package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;

/** Finds the tracks in a file's {@code moov} box, and tells a flawed box from one cut short. */
final class MovieBox {
  private static final Set<String> TOP_LEVEL =
      Set.of("ftyp", "mdat", "free", "skip", "wide", "pnot", "uuid", "junk");

  /** Writers put these after the last track, and not between two. */
  private static final Set<String> AFTER_TRACKS =
      Set.of("udta", "meta", "free", "skip", "uuid", "iods", "mvex", "mdat");

  /** A whole table can end in so many zero bytes. */
  private static final int USUAL_ZEROS = 12;

  private static final int PAGE = 64 << 10;
  private static final long MAX_SEARCH = 256 << 20;

  private final Boxes boxes;
  private final Box moov;
  private final List<Box> children;

  /** The start of {@code mvhd}. */
  private final ByteBuffer header;

  private MovieBox(Boxes boxes, Box moov) throws IOException {
    this.boxes = boxes;
    this.moov = moov;
    children = boxes.children(moov);
    header = boxes.head(child("mvhd"), 112);
  }

  static MovieBox find(Boxes boxes) throws IOException {
    Box moov = locate(boxes);
    boxes.file().willRead(List.of(range(moov)));
    return new MovieBox(boxes, moov);
  }

  /** Where the tables lie. */
  MediaFile.Range range() {
    return range(moov);
  }

  /** A box that is too long may take in all the media. */
  private static MediaFile.Range range(Box moov) {
    return new MediaFile.Range(
        moov.start(), moov.statedEnd() == moov.end() ? moov.end() - moov.start() : 0);
  }

  private static Box locate(Boxes boxes) throws IOException {
    long length = boxes.file().size();
    boolean recognized = length < Boxes.HEADER || boxes.file().read(0, 8).getLong() == 0;
    Box misnamed = null;
    long reached = 0;
    for (Box box = boxes.at(0, length); box != null; box = boxes.at(box.end(), length)) {
      if (box.is("moov")) {
        return box;
      }
      if (misnamed == null && (box.is("hoov") || box.is("free")) && startsAsMovie(boxes, box)) {
        misnamed = box;
      }
      recognized |= TOP_LEVEL.contains(box.type());
      reached = box.statedEnd();
    }
    // In a file that is not whole, a freed box may be the forerunner of one that is yet to come.
    if (misnamed != null && reached == length) {
      return misnamed;
    }
    throw recognized
        ? UnplayableFile.halfCopied()
        : new UnplayableFile(
            "it is not an MP4, Matroska, WebM, MPEG-TS, MP3, AAC, Opus or WAV file");
  }

  private static boolean startsAsMovie(Boxes boxes, Box box) throws IOException {
    Box first = boxes.at(box.body(), box.end());
    return first != null && first.is("mvhd");
  }

  /** In the file's order. */
  List<TrackBox> tracks() throws IOException {
    if (child("cmov") != null) {
      throw UnplayableFile.untilRemuxed("its tables are compressed");
    }

    long timescale = TrackBox.statedTimescale(header);
    SortedMap<Long, TrackBox> found = new TreeMap<>();
    for (Box child : children) {
      if (child.is("trak")) {
        found.put(child.start(), new TrackBox(boxes, child, timescale));
      }
    }
    if (!isRegular() || found.values().stream().anyMatch(TrackBox::holdsAnother)) {
      for (Box trak : search()) {
        found.put(trak.start(), new TrackBox(boxes, trak, timescale));
      }
    }
    List<TrackBox> tracks = List.copyOf(found.values());
    long written = written();
    if (written < moov.statedEnd() && !areAll(tracks, written)) {
      throw UnplayableFile.halfCopied();
    }
    return tracks;
  }

  Box box() {
    return moov;
  }

  /** The content of each {@code trex}, which has the defaults of a track's fragments. */
  List<ByteBuffer> fragmentDefaults() throws IOException {
    Box all = child("mvex");
    return HeldBox.all(
        boxes.head(all, all == null ? 0 : (int) Math.min(PAGE, all.length())), "trex");
  }

  /** Whether fragments follow, or may have been cut off. */
  boolean isFragmented() throws IOException {
    if (child("mvex") == null) {
      return false;
    }
    long length = boxes.file().size();
    Box last = moov;
    Box next = boxes.at(last.end(), length);
    while (next != null && !next.is("moof")) {
      last = next;
      next = boxes.at(last.end(), length);
    }
    return last.statedEnd() != length;
  }

  /** Whether the children's sizes add up, so that none can hide a track. */
  private boolean isRegular() {
    return !children.isEmpty() && children.get(children.size() - 1).statedEnd() == moov.end();
  }

  /** The tracks by their first bytes, since a wrong size hides the boxes that follow it. */
  private List<Box> search() throws IOException {
    Box media = child("mdat");
    long end = media == null ? moov.end() : media.start();
    List<Box> found = new ArrayList<>();
    for (long at = moov.body(); at < end && at - moov.body() < MAX_SEARCH; at += PAGE) {
      int size = (int) Math.min(PAGE + 2 * Boxes.HEADER, end - at);
      String page = Boxes.text(boxes.file().read(at, size));
      for (int i = page.indexOf("trak", 4); i >= 0; i = page.indexOf("trak", i + 1)) {
        Box trak = page.startsWith("tkhd", i + Boxes.HEADER) ? boxes.at(at + i - 4, end) : null;
        if (trak != null) {
          found.add(trak);
        }
      }
    }
    return found;
  }

  /** How far the box is surely written. Some tools give a file its length first, in zeros. */
  private long written() throws IOException {
    long end = moov.end();
    while (end > moov.body() && moov.end() - end < MAX_SEARCH) {
      int size = (int) Math.min(PAGE, end - moov.body());
      ByteBuffer page = boxes.file().read(end - size, size);
      for (int i = size - 1; i >= 0; i--, end--) {
        if (page.get(i) != 0) {
          return Math.min(moov.end(), end + USUAL_ZEROS);
        }
      }
    }
    return end;
  }

  /** Whether the last track has all its tables, and something shows that no other followed it. */
  private boolean areAll(List<TrackBox> tracks, long written) throws IOException {
    if (tracks.isEmpty()) {
      return false;
    }
    TrackBox last = tracks.get(tracks.size() - 1);
    Box next = boxes.at(last.box().end(), moov.end());
    long nextId = Integer.toUnsignedLong(header.getInt(header.get(0) == 1 ? 108 : 96));
    return last.hasTablesBefore(written)
        && (last.box().statedEnd() == moov.statedEnd()
            || (next != null && AFTER_TRACKS.contains(next.type()))
            || tracks.size() + 1 == nextId);
  }

  private @Nullable Box child(String type) {
    return children.stream().filter(child -> child.is(type)).findFirst().orElse(null);
  }
}
