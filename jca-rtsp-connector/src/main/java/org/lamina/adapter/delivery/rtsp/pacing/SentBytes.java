package org.lamina.adapter.delivery.rtsp.pacing;

import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.reader.OpenedBlock;

/** The RTP bytes that a viewing has been sent. One thread counts, and any may read. */
final class SentBytes {
  private volatile long bytes;
  private volatile long fromDisk;
  private volatile long fromPeers;

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the viewing's loop writes.
  void add(int written, OpenedBlock block) {
    bytes += written;
    fromDisk += block.source() instanceof BlockSource.Stored ? written : 0;
    fromPeers += block.source() instanceof BlockSource.Fetched ? written : 0;
  }

  long bytes() {
    return bytes;
  }

  long fromDisk() {
    return fromDisk;
  }

  long fromPeers() {
    return fromPeers;
  }
}
