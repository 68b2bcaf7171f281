package org.lamina.adapter.delivery.rtsp.thinning;

import java.util.function.Predicate;

/**
 * The pictures of a GOP that are to be sent: its first so many in the order of their worth. That is
 * reference pictures from the head to the tail, then the others against {@link DropOrder}, then all
 * leading pictures at once.
 */
@SuppressWarnings("ArrayRecordComponent") // Selections are never compared.
record PictureSelection(GopOutline gop, int[] nonReferenceRanks, int count) {

  static PictureSelection whole(GopOutline gop) {
    int[] order = DropOrder.of(gop.nonReferences());
    int[] ranks = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      ranks[order[i]] = order.length - 1 - i;
    }
    return new PictureSelection(gop, ranks, gop.references() + gop.nonReferences() + 1);
  }

  PictureSelection first(int pictures) {
    return new PictureSelection(gop, nonReferenceRanks, Math.min(count, pictures));
  }

  boolean isWhole() {
    return count > gop.references() + gop.nonReferences();
  }

  /**
   * An outline may be a forecast, and the real GOP longer; what is beyond it goes with the last.
   */
  boolean has(FramePriority kind, int ordinal) {
    return switch (kind) {
      case OTHER, KEY -> true;
      case REFERENCE -> ordinal < count || count >= gop.references() + 1;
      case NON_REFERENCE ->
          ordinal < nonReferenceRanks.length
              ? gop.references() + nonReferenceRanks[ordinal] < count
              : isWhole();
      case LEADING -> isWhole();
    };
  }

  /** How many layers it draws on. */
  int layers() {
    return count == 0 ? 1 : count <= gop.head() ? 2 : count <= gop.references() ? 3 : 4;
  }

  /** How many pictures the lowest so many layers have. */
  int within(int layers) {
    return switch (layers) {
      case 1 -> 0;
      case 2 -> gop.head();
      case 3 -> gop.references();
      default -> gop.references() + gop.nonReferences() + 1;
    };
  }

  /** The largest part of it that passes a test, which no larger one passes if a smaller fails. */
  PictureSelection largest(Predicate<PictureSelection> fits) {
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (fits.test(first(middle))) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return first(low);
  }
}
