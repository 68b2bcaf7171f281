package org.lamina.adapter.store;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.segment.SegmentFormat;

/** A checked segment file, mapped into memory, and when it had last been changed. */
record MappedSegment(
    Path path, MappedByteBuffer file, SegmentFormat.Contents contents, FileTime changed) {
  private static final Logger LOG = Logger.getLogger(MappedSegment.class.getName());
  private static final Consumer<ByteBuffer> UNMAP = unmapper();

  static MappedSegment of(Path path) throws IOException {
    FileTime changed = Files.getLastModifiedTime(path);
    MappedByteBuffer file;
    try (FileChannel channel = FileChannel.open(path)) {
      file =
          channel.map(
              FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE));
      // A thread that waits for the disk in a page fault holds up the JVM's next safepoint, and so
      // every viewing. One that waits in a read does not.
      if (!file.isLoaded()) {
        channel.transferTo(0, file.limit(), Channels.newChannel(OutputStream.nullOutputStream()));
      }
    }
    try {
      return new MappedSegment(path, file, SegmentFormat.read(file), changed);
    } catch (IOException damaged) {
      UNMAP.accept(file);
      throw damaged;
    }
  }

  /** The same without the list of its frames, which the collector then need not copy. */
  MappedSegment bare() {
    return new MappedSegment(
        path,
        file,
        new SegmentFormat.Contents(contents.block(), contents.layer(), List.of()),
        changed);
  }

  /** Whether the file seems to be as it was checked. A frame is checked again as it is sent. */
  boolean isIntact() {
    try {
      var now = Files.readAttributes(path, BasicFileAttributes.class);
      return now.size() == file.limit() && now.lastModifiedTime().equals(changed);
    } catch (IOException gone) {
      return false;
    }
  }

  /** No frame of this file may be read afterwards: that would crash the process. */
  void unmap() {
    UNMAP.accept(file);
  }

  /**
   * Java 17 has no public way to unmap. Left to the collector, mappings would keep the disk space
   * of evicted files, and run into the kernel's limit on their number.
   */
  private static Consumer<ByteBuffer> unmapper() {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe", true, ClassLoader.getSystemClassLoader());
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Method invokeCleaner = type.getMethod("invokeCleaner", ByteBuffer.class);
      return buffer -> {
        try {
          invokeCleaner.invoke(unsafe, buffer);
        } catch (ReflectiveOperationException failure) {
          LOG.log(Level.FINE, "a segment file stays mapped until it is collected", failure);
        }
      };
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      LOG.warning(() -> "segment files stay mapped until they are collected: " + unavailable);
      return buffer -> {};
    }
  }
}
