package org.lamina.rtsp.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.BlockId;
import org.lamina.rtsp.api.SegmentId;
import org.lamina.rtsp.media.Layering;

/**
 * The cache's folder: {@code ab/abcdef01-…/17-0.seg} is layer 0 of block 17 of that edition. A file
 * is written aside, synced and renamed, and never changed. Files of other names are left alone.
 */
public final class SegmentFolder {
  private static final Logger LOG = Logger.getLogger(SegmentFolder.class.getName());
  private static final Pattern EDITION =
      Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
  private static final Pattern SEGMENT = Pattern.compile("(0|[1-9]\\d{0,8})-(\\d)\\.seg");
  private static final String ASIDE = ".part";

  private final Path root;

  /** Keeps an edition's folder from being removed as empty while a file is being created in it. */
  private final Object folders = new Object();

  public SegmentFolder(Path root) throws IOException {
    this.root = Files.createDirectories(root);
  }

  public void write(Block block, int layer, List<Layering.Entry> entries) throws IOException {
    Path target = path(block.segment(layer));
    Path aside;
    synchronized (folders) {
      aside =
          Files.createTempFile(
              Files.createDirectories(requireNonNull(target.getParent())), "", ASIDE);
    }
    try {
      try (FileChannel file = FileChannel.open(aside, StandardOpenOption.WRITE)) {
        ByteBuffer bytes = SegmentFormat.write(block, layer, entries);
        while (bytes.hasRemaining()) {
          file.write(bytes);
        }
        file.force(false);
      }
      Files.move(aside, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(aside);
    }
  }

  public void delete(SegmentId segment) {
    Path file = path(segment);
    try {
      Files.deleteIfExists(file);
      synchronized (folders) {
        Path edition = requireNonNull(file.getParent());
        Files.deleteIfExists(edition);
        Files.deleteIfExists(requireNonNull(edition.getParent()));
      }
    } catch (DirectoryNotEmptyException inUse) {
      LOG.log(Level.FINEST, "the edition has other segments", inUse);
    } catch (IOException failure) {
      LOG.warning(() -> "cannot delete " + file + ": " + failure);
    }
  }

  /** Every segment file with its size. Deletes half-written files, so call it before any write. */
  public Map<SegmentId, Long> inventory() throws IOException {
    Map<SegmentId, Long> found = new HashMap<>();
    Files.walkFileTree(
        root,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        3,
        new SimpleFileVisitor<>() {
          private @Nullable UUID edition;

          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            String name = String.valueOf(folder.getFileName());
            edition = EDITION.matcher(name).matches() ? UUID.fromString(name) : null;
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure)
              throws IOException {
            edition = null;
            return super.postVisitDirectory(folder, failure);
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            if (edition == null) {
              return FileVisitResult.CONTINUE;
            }
            String name = String.valueOf(file.getFileName());
            Matcher segment = SEGMENT.matcher(name);
            if (name.endsWith(ASIDE)) {
              Files.delete(file);
            } else if (segment.matches()) {
              BlockId block = new BlockId(edition, Integer.parseInt(segment.group(1)));
              found.put(
                  new SegmentId(block, Integer.parseInt(segment.group(2))), attributes.size());
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure) {
            LOG.warning(() -> "cannot read " + file + ": " + failure);
            return FileVisitResult.CONTINUE;
          }
        });
    return found;
  }

  /** Checks a file, and reads what it says of its block. */
  public Block inspect(SegmentId segment) throws UnreadableSegment {
    Mapping mapping = map(segment);
    mapping.unmap();
    return mapping.contents().block();
  }

  /** Checks a file, and reads all of it. */
  public Segment read(SegmentId segment) throws UnreadableSegment {
    Mapping mapping = map(segment);
    ByteBuffer copy =
        ByteBuffer.allocate(mapping.file().limit())
            .put(0, mapping.file(), 0, mapping.file().limit());
    mapping.unmap();
    try {
      return Segment.parse(copy);
    } catch (IOException changed) {
      throw new UnreadableSegment(segment, String.valueOf(changed.getMessage()));
    }
  }

  Mapping map(SegmentId segment) throws UnreadableSegment {
    try {
      Mapping mapping = Mapping.of(path(segment));
      if (!mapping.contents().block().segment(mapping.contents().layer()).equals(segment)) {
        mapping.unmap();
        throw new IOException("it holds another segment");
      }
      return mapping;
    } catch (NoSuchFileException missing) {
      throw new UnreadableSegment(segment, "it is missing");
    } catch (InternalError beyondItsEnd) {
      throw new UnreadableSegment(segment, "it was cut short while it was being read");
    } catch (IOException failure) {
      throw new UnreadableSegment(segment, String.valueOf(failure.getMessage()));
    }
  }

  boolean isIntact(Mapping mapping) {
    return mapping.isIntact(path(mapping.contents().block().segment(mapping.contents().layer())));
  }

  public Path path(SegmentId segment) {
    String edition = segment.block().edition().toString();
    return root.resolve(edition.substring(0, 2))
        .resolve(edition)
        .resolve(segment.block().number() + "-" + segment.layer() + ".seg");
  }
}
