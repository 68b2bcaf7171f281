package org.lamina.adapter.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lamina.media.block.SegmentId;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.segment.Segment;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.segment.UnreadableSegment;

/**
 * The segment files from which one fill takes the layers that it need not read from its source.
 * They are mapped, so they take no heap until their frames enter the fill's memory. One thread at a
 * time uses it.
 */
public final class ReusedSegments implements MovieBlocks.Cache, AutoCloseable {
  private final SegmentFolder folder;
  private final List<MappedSegment> mapped = new ArrayList<>();

  public ReusedSegments(SegmentFolder folder) {
    this.folder = folder;
  }

  /** A segment that is missing or damaged is read from the movie, like any other. */
  @Override
  public Optional<Segment> find(SegmentId segment) {
    try {
      MappedSegment mapping = folder.map(segment);
      mapped.add(mapping);
      SegmentFormat.Contents contents = mapping.contents();
      return Optional.of(
          new Segment(contents.block(), contents.layer(), contents.entries(), mapping.file()));
    } catch (UnreadableSegment unreadable) {
      return Optional.empty();
    }
  }

  @Override
  public void releaseBefore(int block) {
    for (var mappings = mapped.iterator(); mappings.hasNext(); ) {
      MappedSegment mapping = mappings.next();
      if (mapping.contents().block().number() < block) {
        mappings.remove();
        mapping.unmap();
      }
    }
  }

  @Override
  public void close() {
    releaseBefore(Integer.MAX_VALUE);
  }
}
