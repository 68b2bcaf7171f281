package org.lamina.media.mp4;

import static org.lamina.media.movie.TrackFormat.Kind.AUDIO;
import static org.lamina.media.movie.TrackFormat.Kind.TEXT;
import static org.lamina.media.movie.TrackFormat.Kind.VIDEO;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.TrackFormat;

/** The boxes that a track is played by, at whatever depth a wrong size has left them. */
final class TrackBox {
  private static final Set<String> CONTAINERS =
      Set.of("edts", "mdia", "minf", "dinf", "stbl", "tref", "udta");
  private static final Set<String> TABLES =
      Set.of("stsd", "stts", "ctts", "stsc", "stsz", "stz2", "stco", "co64", "stss");
  private static final Set<String> OTHERS =
      Set.of("stbl", "mdhd", "elst", "trak", "tkhd", "chap", "name");
  private static final Map<String, TrackFormat.Kind> KINDS =
      Map.of(
          "vide", VIDEO, "soun", AUDIO, "sbtl", TEXT, "text", TEXT, "subt", TEXT, "subp", TEXT,
          "clcp", TEXT);
  private static final int MAX_DEPTH = 10;

  /** A table with no rows has a version and a count. */
  private static final int EMPTY_TABLE = 8;

  private final Boxes boxes;
  private final Box box;
  private final long movieScale;
  private final Map<String, Box> found = new HashMap<>();
  private TrackFormat.@Nullable Kind kind;

  TrackBox(Boxes boxes, Box box, long movieScale) throws IOException {
    this.boxes = boxes;
    this.box = box;
    this.movieScale = movieScale;
    collect(box, 0);
  }

  private void collect(Box parent, int depth) throws IOException {
    for (Box child : boxes.children(parent)) {
      if (TABLES.contains(child.type()) || OTHERS.contains(child.type())) {
        found.merge(
            child.type(), child, (first, again) -> first.length() > EMPTY_TABLE ? first : again);
      }
      if (child.is("hdlr") && kind == null) {
        kind = KINDS.get(Boxes.text(boxes.head(child, 12).slice(8, 4)));
      }
      if (CONTAINERS.contains(child.type()) && depth < MAX_DEPTH) {
        collect(child, depth + 1);
      }
    }
  }

  Box box() {
    return box;
  }

  Boxes boxes() {
    return boxes;
  }

  @Nullable Box find(String type) {
    return found.get(type);
  }

  /** Null if its handler is another, or missing. */
  TrackFormat.@Nullable Kind kind() {
    return kind;
  }

  int id() throws IOException {
    ByteBuffer header = boxes.head(find("tkhd"), 24);
    return header.getInt(header.get(0) == 1 ? 20 : 12);
  }

  /** The ids of the tracks that have the names or the pictures of its chapters. */
  List<Integer> chapterTracks() throws IOException {
    ByteBuffer ids = boxes.head(find("chap"), 4 * Integer.BYTES);
    return Stream.generate(ids::getInt).limit(4).filter(id -> id != 0).toList();
  }

  boolean holdsAnother() {
    return found.containsKey("trak");
  }

  /** Whether no table is cut off or left out by an end of the file's content at a position. */
  boolean hasTablesBefore(long position) throws IOException {
    Box tables = find("stbl");
    if (tables == null) {
      return false;
    }
    List<Box> all = boxes.children(tables);
    Box last = all.isEmpty() ? null : all.get(all.size() - 1);
    return tables.statedEnd() <= position
        || (last != null
            && last.statedEnd() == tables.statedEnd()
            && last.body() <= position
            && last.type().indexOf(0) < 0
            && !TABLES.contains(last.type()));
  }

  /** The track's ticks in a second. As in ffmpeg, the movie's if the track states none. */
  long timescale() throws IOException {
    long scale = statedTimescale(boxes.head(find("mdhd"), 24));
    if (scale == 0 && movieScale == 0) {
      throw UnplayableFile.damaged();
    }
    return scale == 0 ? movieScale : scale;
  }

  /** From the start of {@code mvhd} or {@code mdhd}. */
  static long statedTimescale(ByteBuffer header) {
    return Integer.toUnsignedLong(header.getInt(header.get(0) == 1 ? 20 : 12));
  }

  /** The track's edits as one: after any that are empty, a single stretch of its media. */
  EditList edit() throws IOException {
    Box list = find("elst");
    boolean wide = boxes.head(list, 1).get() == 1;
    FileTable.Rows edits = FileTable.of(boxes, list, wide ? 160 : 96).open(boxes.file());
    double ticksInUnit = movieScale == 0 ? 0 : timescale() / (double) movieScale;
    long empty = 0;
    long from = -1;
    double until = 0;
    for (int i = 0; i < edits.count(); i++) {
      long units = wide ? edits.wide(i, 0) : Integer.toUnsignedLong(edits.field(i, 0));
      long time = wide ? edits.wide(i, 2) : edits.field(i, 1);
      if (time < 0) {
        empty += from < 0 && movieScale > 0 ? units * timescale() / movieScale : 0;
      } else if (from < 0 || until == (double) from) {
        from = time;
        until = (double) time + (double) units * ticksInUnit;
      } else if (Math.abs((double) time - until) <= ticksInUnit + 1) {
        until = (double) time + (double) units * ticksInUnit;
      } else if (units > 0) {
        throw UnplayableFile.untilRemuxed("its edit list joins several pieces");
      }
    }
    return new EditList(
        empty - Math.max(0, from),
        from > 0 ? empty : Long.MIN_VALUE,
        from >= 0 && until > (double) from
            ? Math.round((double) empty + until - (double) from)
            : Long.MAX_VALUE);
  }
}
