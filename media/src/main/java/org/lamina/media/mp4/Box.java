package org.lamina.media.mp4;

/**
 * Where a box lies in its file (ISO 14496-12, 4.2).
 *
 * @param body where its content starts
 * @param end where it ends, at the latest with the box or the file that holds it
 * @param statedEnd where its size says that it ends; {@link Long#MAX_VALUE} for a size of 0
 */
record Box(String type, long start, long body, long end, long statedEnd) {
  long length() {
    return end - body;
  }

  boolean is(String other) {
    return type.equals(other);
  }
}
