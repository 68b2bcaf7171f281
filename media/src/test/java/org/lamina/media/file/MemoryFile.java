package org.lamina.media.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** A file in memory, with no neighbours, that counts what is read of it. */
public final class MemoryFile implements MediaFile {
  private final byte[] bytes;
  private long bytesRead;
  private boolean remote;

  public MemoryFile(byte[] bytes) {
    this.bytes = bytes;
  }

  /** One that says that it is at a server. */
  public static MemoryFile remote(byte[] bytes) {
    var file = new MemoryFile(bytes);
    file.remote = true;
    return file;
  }

  @Override
  public boolean isRemote() {
    return remote;
  }

  public long bytesRead() {
    return bytesRead;
  }

  @Override
  public String name() {
    return "a";
  }

  @Override
  public long size() {
    return bytes.length;
  }

  @Override
  public String stamp() {
    return "stamp";
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    if (offset > bytes.length - into.remaining()) {
      throw UnplayableFile.halfCopied();
    }
    bytesRead += into.remaining();
    into.put(bytes, Math.toIntExact(offset), into.remaining());
  }

  @Override
  public List<MediaFile> neighbours(String stem, List<String> extensions) {
    return List.of();
  }

  @Override
  public void close() {}
}
