package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * One description of a track's samples, from {@code stsd}.
 *
 * @param format the four letters by which the file names it
 * @param content what follows its header
 */
record SampleEntry(String format, ByteBuffer content) {
  private static final int MAX_ENTRIES = 1024;
  private static final int MAX_BYTES = 1 << 20;

  /** The fields that every sound description has; those of video are longer. */
  private static final int FIELDS = 28;

  /** By their number. The box's own count is not needed. */
  static NavigableMap<Integer, Box> all(TrackBox track) throws IOException {
    Box list = track.find("stsd");
    NavigableMap<Integer, Box> all = new TreeMap<>();
    Box entry = list == null ? null : track.boxes().at(list.body() + 8, list.end());
    while (list != null && entry != null && all.size() < MAX_ENTRIES) {
      all.put(all.size() + 1, entry);
      entry = track.boxes().at(entry.end(), list.end());
    }
    return all;
  }

  /** The entries that samples refer to, or else the first. */
  static NavigableMap<Integer, Box> used(TrackBox track, SampleTables tables) throws IOException {
    NavigableMap<Integer, Box> all = all(track);
    Set<Integer> used = new HashSet<>();
    FileTable.Rows runs = tables.chunkRuns().open(track.boxes().file());
    for (int row = 0; all.size() > 1 && row < runs.count(); row++) {
      int number = runs.field(row, 2);
      used.add(all.containsKey(number) ? number : 1);
    }
    all.keySet().retainAll(used.isEmpty() ? Set.of(1) : used);
    return all;
  }

  static SampleEntry read(Boxes boxes, Box entry) throws IOException {
    return new SampleEntry(
        entry.type(),
        boxes.head(entry, (int) Math.max(FIELDS, Math.min(MAX_BYTES, entry.length()))));
  }

  /**
   * The content of a box in it, and all that follows. It is found by its name: what comes before it
   * differs with QuickTime's versions and palettes, it may be nested, and other boxes may be
   * broken.
   */
  Optional<ByteBuffer> find(String type) {
    String text = Boxes.text(content);
    for (int at = text.indexOf(type, FIELDS); at >= 0; at = text.indexOf(type, at + 1)) {
      int size = content.getInt(at - Integer.BYTES);
      int body = at + type.length() + (size == 1 ? Long.BYTES : 0);
      // The name of a video's compressor is text, which no size is, and may hold the same letters.
      if (body < content.limit() && (!isText(size) || text.indexOf(type, at + 1) < 0)) {
        return Optional.of(content.slice(body, content.limit() - body));
      }
    }
    return Optional.empty();
  }

  private static boolean isText(int size) {
    return size < 0 || size > MAX_BYTES;
  }

  /** Of a sound description, in hertz. Version 2 has it in a field of its own. */
  int sampleRate() {
    return isVersion2() ? (int) content.getDouble(32) : Short.toUnsignedInt(content.getShort(24));
  }

  int channels() {
    return isVersion2() ? content.getInt(40) : content.getShort(16);
  }

  private boolean isVersion2() {
    return content.getShort(8) == 2 && content.limit() >= 44;
  }
}
