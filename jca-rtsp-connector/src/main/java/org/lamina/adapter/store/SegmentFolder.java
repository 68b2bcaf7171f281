package org.lamina.adapter.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.layering.Layering;
import org.lamina.media.segment.Segment;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.segment.UnreadableSegment;

/**
 * The cache's folder: {@code ab/abcdef01-…/17-0.seg} is layer 0 of block 17 of that edition. A file
 * is written aside, synced and renamed, and never changed. Files of other names are left alone.
 */
public final class SegmentFolder {
  private static final Logger LOG = Logger.getLogger(SegmentFolder.class.getName());
  static final String ASIDE = ".part";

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
        SegmentFormat.write(block, layer, entries, file);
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
    return FolderWalk.of(root);
  }

  /** Checks a file, and reads what it says of its block. */
  public Block inspect(SegmentId segment) throws UnreadableSegment {
    MappedSegment mapping = map(segment);
    mapping.unmap();
    return mapping.contents().block();
  }

  /** Checks a file, and reads all of it. */
  public Segment read(SegmentId segment) throws UnreadableSegment {
    MappedSegment mapping = map(segment);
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

  MappedSegment map(SegmentId segment) throws UnreadableSegment {
    try {
      MappedSegment mapping = MappedSegment.of(path(segment));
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

  public Path path(SegmentId segment) {
    String edition = segment.block().edition().toString();
    return root.resolve(edition.substring(0, 2)).resolve(edition).resolve(name(segment));
  }

  static String name(SegmentId segment) {
    return segment.block().number() + "-" + segment.layer() + ".seg";
  }
}
