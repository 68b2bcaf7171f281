package org.lamina.media.file;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file on this machine. Its size and time tell its versions apart. It is opened by the first
 * read.
 */
public final class LocalFile implements MediaFile {
  /** A file that has not changed for so long is taken to be at rest. */
  private static final long REST_MILLIS = 1500;

  private static final long POLL_MILLIS = 50;

  private final Path path;
  private final Path root;
  private final BasicFileAttributes attributes;
  private @Nullable FileChannel channel;

  private LocalFile(Path path, Path root) throws IOException {
    this.path = path;
    this.root = root;
    attributes = Files.readAttributes(path, BasicFileAttributes.class);
  }

  /** The version that is there now. */
  public static LocalFile of(Path path) throws IOException {
    Path real = path.toRealPath();
    return new LocalFile(real, real.resolve("..").normalize());
  }

  /**
   * The same, with no neighbour that is a link out of a folder.
   *
   * @param root a real path
   */
  public static LocalFile within(Path root, Path path) throws IOException {
    return new LocalFile(path, root);
  }

  @Override
  public String name() {
    return String.valueOf(path.getFileName());
  }

  @Override
  public long size() {
    return attributes.size();
  }

  @Override
  public String stamp() {
    return size() + "-" + attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS);
  }

  /** Whether this version is still the one that is there. */
  public boolean isUnchanged() throws IOException {
    return stamp().equals(new LocalFile(path, root).stamp());
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    if (channel == null) {
      channel = FileChannel.open(path);
    }
    for (long start = offset - into.position(); into.hasRemaining(); ) {
      if (channel.read(into, start + into.position()) < 0) {
        throw UnplayableFile.halfCopied();
      }
    }
  }

  @Override
  public List<MediaFile> neighbours(String stem, List<String> extensions) throws IOException {
    List<MediaFile> found = new ArrayList<>();
    for (String name : FolderListings.names(path.resolveSibling("."), stem, extensions)) {
      try {
        var neighbour = new LocalFile(path.resolveSibling(name), root);
        if (neighbour.attributes.isRegularFile() && neighbour.path.toRealPath().startsWith(root)) {
          found.add(neighbour);
        }
      } catch (FileSystemException unreachable) {
        // It is a link that is broken, a loop or closed to the node, or it has just been removed.
      }
    }
    return found;
  }

  /** Watches a file that has only just changed, until it changes again or is at rest. */
  @Override
  public boolean isBeingWritten() throws IOException {
    long age = System.currentTimeMillis() - attributes.lastModifiedTime().toMillis();
    try {
      for (long left = REST_MILLIS - Math.abs(age);
          left > 0 && isUnchanged();
          left -= POLL_MILLIS) {
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    return !isUnchanged();
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }
}
