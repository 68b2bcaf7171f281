package org.lamina.node.webcache.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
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

  void write(UUID object, int slice, ByteBuffer bytes) throws IOException {
    Path folder = Files.createDirectories(folder(object));
    Path aside = folder.resolve(UUID.randomUUID() + ASIDE);
    try {
      try (FileChannel channel = FileChannel.open(aside, CREATE_NEW, WRITE)) {
        ByteBuffer[] parts = {header(object, slice, bytes), bytes.duplicate()};
        while (parts[1].hasRemaining()) {
          channel.write(parts);
        }
      }
      Files.move(aside, path(object, slice), ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(aside);
    }
  }

  /** The slice's bytes, inside {@code room}. Fails if the file is not exactly that slice. */
  ByteBuffer read(UUID object, int slice, int count, ByteBuffer room) throws IOException {
    Path file = path(object, slice);
    room.clear().limit(HEADER_BYTES + count);
    try (FileChannel channel = FileChannel.open(file)) {
      int read = 0;
      while (room.hasRemaining() && read >= 0) {
        read = channel.read(room);
      }
    }
    ByteBuffer bytes = room.slice(HEADER_BYTES, count);
    if (room.hasRemaining() || !room.slice(0, HEADER_BYTES).equals(header(object, slice, bytes))) {
      throw new IOException(file + " is damaged, or of an unknown version");
    }
    return bytes;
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

  private static ByteBuffer header(UUID object, int slice, ByteBuffer bytes) {
    ByteBuffer header =
        ByteBuffer.allocate(HEADER_BYTES)
            .putInt(MAGIC)
            .putShort(VERSION)
            .putInt(0)
            .putLong(object.getMostSignificantBits())
            .putLong(object.getLeastSignificantBits())
            .putInt(slice)
            .putInt(bytes.remaining());
    CRC32C checksum = new CRC32C();
    checksum.update(header.array(), CHECKED_FROM, HEADER_BYTES - CHECKED_FROM);
    checksum.update(bytes.duplicate());
    return header.putInt(CHECKSUM_AT, (int) checksum.getValue()).flip();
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
