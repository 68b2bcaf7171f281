package org.lamina.adapter.delivery.hls;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.hls.SegmentCutter;
import org.lamina.media.hls.SegmentName;

/** An open block that several requests of one viewing may read. Safe on any thread. */
final class SharedBlock {
  private final OpenedBlock opened;
  private final AtomicInteger holders = new AtomicInteger(1);

  /** The caller is its first holder. */
  SharedBlock(OpenedBlock opened) {
    this.opened = opened;
  }

  /** Cuts a segment from what has come of its blocks. */
  static SegmentCutter.Progress cut(Tracks tracks, SegmentName name, List<SharedBlock> blocks) {
    return SegmentCutter.cut(
        tracks,
        name,
        blocks.stream().map(SharedBlock::frames).toList(),
        blocks.stream().map(block -> block.opened.layers()).toList());
  }

  boolean isStored() {
    return opened.source() instanceof BlockSource.Stored;
  }

  OpenedBlock opened() {
    return opened;
  }

  BlockFrames frames() {
    return opened.frames();
  }

  long start() {
    return frames().start().time().micros();
  }

  /** Call it only while another still holds the block. */
  SharedBlock retain() {
    holders.incrementAndGet();
    return this;
  }

  /** Once for each holder, after its last read of a frame. */
  void release() {
    if (holders.decrementAndGet() == 0) {
      opened.release().run();
    }
  }

  boolean isBroken() {
    return frames().state() == BlockFrames.State.BROKEN;
  }

  /** Why it is broken. */
  Refusal breakCause() {
    return Objects.requireNonNullElseGet(
        frames().breakCause(),
        () -> Refusal.sourceFailed("no fill has brought the footage that comes next"));
  }
}
