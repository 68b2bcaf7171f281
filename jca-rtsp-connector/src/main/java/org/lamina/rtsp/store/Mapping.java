package org.lamina.rtsp.store;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A checked segment file, mapped into memory. */
record Mapping(MappedByteBuffer file, SegmentFormat.Contents contents) {
  private static final Logger LOG = Logger.getLogger(Mapping.class.getName());
  private static final Consumer<ByteBuffer> UNMAP = unmapper();

  static Mapping of(Path path) throws IOException {
    MappedByteBuffer file;
    try (FileChannel channel = FileChannel.open(path)) {
      file =
          channel.map(
              FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE));
    }
    try {
      return new Mapping(file, SegmentFormat.read(file));
    } catch (IOException damaged) {
      UNMAP.accept(file);
      throw damaged;
    }
  }

  /** Whether the file is still as it was checked. One that is shorter now must not be read. */
  boolean isIntact(Path path) {
    return path.toFile().length() == file.limit() && SegmentFormat.isIntact(file);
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
