package org.lamina.adapter.source.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.file.MediaFile;

/** The part of a remote file that is at hand. It fetches nothing, so a read of any other fails. */
record HeldFile(String name, FileFinder.Found found) implements MediaFile {
  @Override
  public long size() {
    return found.version().size();
  }

  @Override
  public String stamp() {
    return found.version().stamp();
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    for (long at = offset; into.hasRemaining(); ) {
      int count = found.bytes().read(at, into);
      if (count == 0) {
        throw new IOException("byte " + at + " of " + name + " has not been fetched");
      }
      at += count;
    }
  }

  @Override
  public List<MediaFile> neighbours(String stem, List<String> extensions) {
    return List.of();
  }

  @Override
  public void close() {
    found.bytes().release();
  }
}
