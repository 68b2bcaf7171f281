package org.lamina.rtsp.store;

import java.io.IOException;
import java.io.Serial;
import org.lamina.rtsp.api.SegmentId;

/** A segment file that is missing or damaged. */
public final class UnreadableSegment extends IOException {
  @Serial private static final long serialVersionUID = 1L;

  private final transient SegmentId segment;

  UnreadableSegment(SegmentId segment, String cause) {
    super(cause);
    this.segment = segment;
  }

  public SegmentId segment() {
    return segment;
  }
}
