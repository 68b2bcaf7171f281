package org.lamina.adapter.delivery.rtsp.pacing;

/** The RTP bytes that a viewing has been sent. One thread counts, and any may read. */
final class SentBytes {
  private volatile long bytes;
  private volatile long fromDisk;
  private volatile long fromPeers;

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the viewing's loop writes.
  void add(int written, OpenedBlock source) {
    bytes += written;
    fromDisk += source.fill() == null ? written : 0;
    fromPeers += source.fromPeer() ? written : 0;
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
