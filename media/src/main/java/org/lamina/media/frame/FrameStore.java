package org.lamina.media.frame;

/** Where the packets of one growing block are kept. */
public interface FrameStore {
  /** The same frame, perhaps with its packets elsewhere. */
  Frame keep(Frame frame);

  /** No frame that was kept is read after this. Safe on any thread, and does not wait. */
  void release();
}
