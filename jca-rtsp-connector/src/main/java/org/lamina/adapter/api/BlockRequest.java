package org.lamina.adapter.api;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.Landmark;

/**
 * A viewing's need for its next block.
 *
 * @param from where to go on: the end of the block before, or a viewer's chosen position
 * @param seek whether the viewer chose the position, and so starts at the key frame at or before it
 * @param layers how many of the lowest layers the viewing takes
 * @param triedFill a fill that has been asked for this block, and is not to be named again
 */
public record BlockRequest(
    UUID viewing, Landmark from, boolean seek, int layers, @Nullable Long triedFill) {

  /** The same request, for so many layers. */
  public BlockRequest taking(int count) {
    return new BlockRequest(viewing, from, seek, count, triedFill);
  }

  /** The same request, for any source but this fill. */
  public BlockRequest after(long fill) {
    return new BlockRequest(viewing, from, seek, layers, fill);
  }
}
