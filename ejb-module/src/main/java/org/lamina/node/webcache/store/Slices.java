package org.lamina.node.webcache.store;

/** An object is stored in slices of one size, so that any part can be kept and checked alone. */
public final class Slices {
  public static final int BYTES = 256 * 1024;

  /** The size of a whole slice's file. */
  public static final int FILE_BYTES = SliceFolder.HEADER_BYTES + BYTES;

  private Slices() {}

  /** The slice that holds an offset. */
  public static int at(long offset) {
    return (int) Math.min(offset / BYTES, Integer.MAX_VALUE - 1);
  }

  /** How many slices reach up to an offset. */
  public static int upTo(long offset) {
    return offset == 0 ? 0 : at(offset - 1) + 1;
  }

  public static long start(int slice) {
    return (long) slice * BYTES;
  }

  /** Only an object's last slice is short. */
  public static int size(int slice, long length) {
    return (int) Math.min(BYTES, length - start(slice));
  }
}
