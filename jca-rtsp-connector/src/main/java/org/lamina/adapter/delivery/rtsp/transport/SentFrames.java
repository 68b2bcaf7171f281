package org.lamina.adapter.delivery.rtsp.transport;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Frame;

/**
 * The frames that a viewer has been sent lately, numbered from 0, with the numbers of their
 * packets. It is a ring of arrays: with an object for each frame, the collector would have to trace
 * every one that leaves.
 */
final class SentFrames {
  /** A frame as it was sent. */
  record Sent(long number, Frame frame, int firstSequence, int timestamp) {}

  private @Nullable Frame[] frames = new Frame[256];

  /** From the top: the timestamp in 32 bits, the first sequence number and the packets in 16. */
  private long[] numbering = new long[256];

  private long oldest;
  private long next;

  /** The number of the oldest frame; {@link #next} if there is none. */
  long oldest() {
    return oldest;
  }

  /** The number that the next frame will have. */
  long next() {
    return next;
  }

  int size() {
    return (int) (next - oldest);
  }

  void add(Frame frame, int firstSequence, int packets, int timestamp) {
    if (size() == frames.length) {
      grow();
    }
    frames[place(next)] = frame;
    numbering[place(next)] =
        (long) timestamp << 32 | (firstSequence & 0xffffL) << 16 | Math.min(packets, 0xffff);
    next++;
  }

  Frame oldestFrame() {
    return frame(oldest);
  }

  void removeOldest() {
    frames[place(oldest++)] = null;
  }

  /** The latest frame that had a packet of this number. */
  @Nullable Sent withPacket(int track, int sequence) {
    for (long number = next - 1; number >= oldest; number--) {
      long numbers = numbering[place(number)];
      int first = (int) (numbers >>> 16) & 0xffff;
      if (((sequence - first) & 0xffff) < (numbers & 0xffff) && frame(number).track() == track) {
        return new Sent(number, frame(number), first, (int) (numbers >> 32));
      }
    }
    return null;
  }

  private Frame frame(long number) {
    return requireNonNull(frames[place(number)]);
  }

  private int place(long number) {
    return (int) number & (frames.length - 1);
  }

  private void grow() {
    @Nullable Frame[] moreFrames = new Frame[2 * frames.length];
    long[] moreNumbering = new long[moreFrames.length];
    for (long number = oldest; number < next; number++) {
      int place = (int) number & (moreFrames.length - 1);
      moreFrames[place] = frames[place(number)];
      moreNumbering[place] = numbering[place(number)];
    }
    frames = moreFrames;
    numbering = moreNumbering;
  }
}
