package org.lamina.adapter.api;

import org.lamina.media.block.SegmentId;
import org.lamina.media.title.TitleName;

/** Hears of faults that any part of the adapter may find. */
public interface TroubleListener {
  /** Some of a title is not stored, lacks pictures or cannot be fetched. It may be told often. */
  void troubled(TitleName name, Trouble trouble);

  /** A segment file is missing or damaged. */
  void segmentUnreadable(SegmentId segment, String cause);
}
