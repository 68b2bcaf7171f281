package org.lamina.media.segment;

import java.io.IOException;
import java.io.Serial;
import org.lamina.media.block.SegmentId;

/** A segment file that is missing or damaged. */
public final class UnreadableSegment extends IOException {
  @Serial private static final long serialVersionUID = 1L;

  private final transient SegmentId segment;

  public UnreadableSegment(SegmentId segment, String cause) {
    super(cause);
    this.segment = segment;
  }

  public SegmentId segment() {
    return segment;
  }
}
