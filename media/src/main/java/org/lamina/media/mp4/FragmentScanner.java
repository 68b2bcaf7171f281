package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.StoredSample;

/** Goes from one {@code moof} to the next, and reads none of the media between them. */
final class FragmentScanner implements SampleScanner {
  /** Holds the usual fragment's tables, and the header of the box after them. */
  private static final int PAGE = 4096;

  private static final int MAX_FRAGMENT = 16 << 20;
  private static final int MOOF = 0x6d6f6f66;

  private final MediaFile file;
  private final FileWindow boxes;
  private final FileWindow search;
  private final long moov;
  private final List<FragmentTrack> tracks;
  private final FragmentReader fragments;
  private long position;
  private boolean cutShort;

  /**
   * A scanner up to an end.
   *
   * @param moov the offset of that box, which stands for the samples that it lists itself
   * @param defaults by the ids of all tracks
   */
  FragmentScanner(
      MediaFile file,
      long end,
      long moov,
      List<FragmentTrack> tracks,
      Map<Integer, FragmentTrack.Defaults> defaults) {
    this.file = file;
    this.moov = moov;
    this.tracks = tracks;
    boxes = new FileWindow(file, end, PAGE);
    search = new FileWindow(file, end, FileWindow.PAGE);
    fragments = new FragmentReader(tracks, defaults, end);
  }

  @Override
  public void moveTo(SeekPoint point) {
    position = point.offset();
    fragments.restart(position == moov);
  }

  @Override
  public boolean scan(List<StoredSample> found) throws IOException {
    ByteBuffer header = boxes.bytes(position, 2 * Boxes.HEADER);
    if (header.limit() < Boxes.HEADER) {
      cutShort |= header.limit() > 0;
      return false;
    }
    long left = boxes.end() - position;
    long size = Integer.toUnsignedLong(header.getInt(0));
    size = size == 1 && header.limit() == 2 * Boxes.HEADER ? header.getLong(Boxes.HEADER) : size;
    if (position == moov) {
      addListedInMoov(found);
    }
    if (size < Boxes.HEADER || size > left) {
      if (find(position + Boxes.HEADER, Math.min(boxes.end(), position + MAX_FRAGMENT)) != null) {
        throw UnplayableFile.damagedAt(position);
      }
      cutShort |= size != 0;
      return false;
    }
    if (header.getInt(4) == MOOF) {
      fragments.read(content(size), position, found);
    }
    position += size;
    return true;
  }

  @Override
  public @Nullable SeekPoint find(long offset, long limit) throws IOException {
    for (long name = search.find(MOOF, offset + 4, limit + 4);
        name >= 0;
        name = search.find(MOOF, name + 1, limit + 4)) {
      ByteBuffer start = search.bytes(name - 4, 2 * Boxes.HEADER);
      int size = start.getInt(0);
      if (FileWindow.has(start, 12, "mfhd")
          && size > Boxes.HEADER
          && size <= Math.min(MAX_FRAGMENT, search.end() - name + 4)) {
        OptionalLong time = fragments.time(search.bytes(name + 4, size - Boxes.HEADER));
        if (time.isPresent()) {
          return new SeekPoint(name - 4, time.getAsLong());
        }
      }
    }
    return null;
  }

  @Override
  public List<String> notes() {
    return cutShort || fragments.hasLackedMedia() ? List.of(CUT_SHORT) : List.of();
  }

  private ByteBuffer content(long size) throws IOException {
    if (size > MAX_FRAGMENT) {
      throw UnplayableFile.untilRemuxed(
          "a fragment's tables have more than " + (MAX_FRAGMENT >> 20) + " MiB");
    }
    return boxes.bytes(position + Boxes.HEADER, (int) size - Boxes.HEADER);
  }

  /** Unless it is told otherwise, ffmpeg lists the first fragment's samples there. */
  private void addListedInMoov(List<StoredSample> found) throws IOException {
    for (int place = 0; place < tracks.size(); place++) {
      SampleTables.Open tables = tracks.get(place).tables().open(file);
      var at = new SampleCursor(0);
      while (at.next(tables)) {
        fragments.add(
            place,
            new FragmentReader.Listed(
                at.offset(),
                at.size(),
                at.duration(),
                at.shown() - at.decoded(),
                at.isKey(),
                at.description()),
            found);
      }
    }
  }
}
