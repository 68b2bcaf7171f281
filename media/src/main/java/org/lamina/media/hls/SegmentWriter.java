package org.lamina.media.hls;

import java.util.List;
import org.lamina.media.fmp4.Content;

/** Gives the bytes of one segment's fragments, in their order. */
public interface SegmentWriter {
  /** Pictures among them may be read from their block only as they are written. */
  List<Content> write(Fragment fragment);
}
