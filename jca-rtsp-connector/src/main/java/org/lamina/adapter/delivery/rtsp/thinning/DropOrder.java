package org.lamina.adapter.delivery.rtsp.thinning;

import java.util.stream.IntStream;

/**
 * An order for dropping pictures evenly, after Taniguchi: a binary tree with the middle one at its
 * root, taken level by level. Within a level it alternates between the halves.
 */
final class DropOrder {
  private DropOrder() {}

  /** The places from 0 up to a count, in the order in which they go. */
  static int[] of(int count) {
    int levels = Integer.SIZE - Integer.numberOfLeadingZeros(count);
    return IntStream.range(1, 1 << levels)
        .map(node -> Integer.reverse(node) >>> (Integer.SIZE - levels))
        .map(place -> (int) ((((long) place * (count + 1)) >> levels) - 1))
        .filter(place -> place >= 0)
        .distinct()
        .toArray();
  }
}
