package org.lamina.media.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;

/** A file that passes for remote, and counts what a server would be asked for. */
public final class AnnouncedFile implements MediaFile {
  private final MediaFile file;
  private final BitSet fetched = new BitSet();
  private int roundTrips;

  public AnnouncedFile(MediaFile file) {
    this.file = file;
  }

  public int bytes() {
    return fetched.cardinality();
  }

  public int roundTrips() {
    return roundTrips;
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public void willRead(List<Range> ranges) {
    boolean missing = false;
    for (Range range : ranges) {
      missing |= fetched.nextClearBit((int) range.offset()) < range.end();
      fetched.set((int) range.offset(), (int) range.end());
    }
    roundTrips += missing ? 1 : 0;
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    willRead(List.of(new Range(offset, into.remaining())));
    file.read(offset, into);
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public String stamp() {
    return file.stamp();
  }

  @Override
  public List<MediaFile> neighbours(String stem, List<String> extensions) {
    return List.of();
  }

  @Override
  public void close() {}
}
