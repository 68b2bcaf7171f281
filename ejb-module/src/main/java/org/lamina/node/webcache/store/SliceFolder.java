package org.lamina.node.webcache.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * The files of web objects, in the format of docs/internals/formats.md. None is synced: one that a
 * power cut has torn fails its checksum, and is fetched again.
 */
record SliceFolder(Path root) {
  static final int HEADER_BYTES = 34;

  private static final Logger LOG = Logger.getLogger(SliceFolder.class.getName());
  private static final int MAGIC = 0x4C574542; // LWEB
  private static final short VERSION = 1;
  private static final int CHECKSUM_AT = 6;
  private static final int CHECKED_FROM = 10;
  private static final String ASIDE = ".part";
  private static final Pattern NAME =
      Pattern.compile("(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})-(\\d{1,9})\\.web");

  void write(UUID object, int slice, byte[] bytes, int count) throws IOException {
    Path folder = Files.createDirectories(folder(object));
    Path aside = folder.resolve(UUID.randomUUID() + ASIDE);
    try {
      try (OutputStream out = Files.newOutputStream(aside)) {
        out.write(header(object, slice, bytes, count));
        out.write(bytes, 0, count);
      }
      Files.move(aside, path(object, slice), ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(aside);
    }
  }

  /** Fills {@code count} bytes, or fails if the file is not exactly that slice. */
  void read(UUID object, int slice, byte[] into, int count) throws IOException {
    try (InputStream in = Files.newInputStream(path(object, slice))) {
      byte[] header = in.readNBytes(HEADER_BYTES);
      if (in.readNBytes(into, 0, count) < count
          || !Arrays.equals(header, header(object, slice, into, count))) {
        throw new IOException(path(object, slice) + " is damaged, or of an unknown version");
      }
    }
  }

  void delete(UUID object, int slice) {
    delete(path(object, slice));
  }

  /** Each object's slices with their files' sizes. Deletes what was left half written. */
  Map<UUID, Map<Integer, Long>> inventory() {
    Map<UUID, Map<Integer, Long>> found = new HashMap<>();
    if (!Files.isDirectory(root)) {
      return found;
    }
    try (Stream<Path> files = Files.walk(root, 2, FileVisitOption.FOLLOW_LINKS)) {
      files.forEach(
          file -> {
            Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
            if (name.matches()) {
              found
                  .computeIfAbsent(UUID.fromString(name.group(1)), id -> new HashMap<>())
                  .put(Integer.valueOf(name.group(2)), file.toFile().length());
            } else if (file.toString().endsWith(ASIDE)) {
              delete(file);
            }
          });
    } catch (IOException | UncheckedIOException e) {
      LOG.warning("Cannot list all web objects in " + root + ": " + e);
    }
    return found;
  }

  private static byte[] header(UUID object, int slice, byte[] bytes, int count) {
    ByteBuffer header =
        ByteBuffer.allocate(HEADER_BYTES)
            .putInt(MAGIC)
            .putShort(VERSION)
            .putInt(0)
            .putLong(object.getMostSignificantBits())
            .putLong(object.getLeastSignificantBits())
            .putInt(slice)
            .putInt(count);
    CRC32C checksum = new CRC32C();
    checksum.update(header.array(), CHECKED_FROM, HEADER_BYTES - CHECKED_FROM);
    checksum.update(bytes, 0, count);
    return header.putInt(CHECKSUM_AT, (int) checksum.getValue()).array();
  }

  private static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      LOG.warning("Cannot delete " + file + ": " + e);
    }
  }

  private Path folder(UUID object) {
    return root.resolve(object.toString().substring(0, 2));
  }

  private Path path(UUID object, int slice) {
    return folder(object).resolve(object + "-" + slice + ".web");
  }
}
