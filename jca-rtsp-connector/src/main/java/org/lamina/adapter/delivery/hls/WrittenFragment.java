package org.lamina.adapter.delivery.hls;

import java.util.List;
import org.lamina.media.fmp4.Content;
import org.lamina.media.hls.Fragment;

/**
 * A fragment's bytes, and what is counted of it.
 *
 * @param block the index of its block among the segment's
 * @param hash of its frames
 */
record WrittenFragment(
    List<Content> contents, int block, long from, long to, int pictures, int thinned, int hash) {
  WrittenFragment(Fragment fragment, List<Content> contents) {
    this(
        contents,
        fragment.block(),
        fragment.from(),
        fragment.to(),
        fragment.pictures().size(),
        fragment.thinned(),
        hash(fragment));
  }

  static int hash(Fragment fragment) {
    return fragment.pictures().stream()
        .mapToInt(picture -> picture.frames().get(0).fingerprint())
        .sum();
  }
}
