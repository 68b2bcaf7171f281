package org.lamina.media.segment;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.block.Block;
import org.lamina.media.layering.Layering;

/**
 * A checked segment file on the heap, as it travels between nodes.
 *
 * @param file the bytes that the entries point into
 */
public record Segment(Block block, int layer, List<Layering.Entry> entries, ByteBuffer file) {
  /** Checks a file's checksum and index. */
  public static Segment parse(ByteBuffer file) throws IOException {
    SegmentFormat.Contents contents = SegmentFormat.read(file);
    return new Segment(contents.block(), contents.layer(), contents.entries(), file);
  }
}
