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
 * @param failedFill a fill that has failed to bring this block
 */
public record BlockRequest(
    UUID viewing, Landmark from, boolean seek, int layers, @Nullable Long failedFill) {

  /** The same request, which a fill has failed to meet. */
  public BlockRequest after(long fill) {
    return new BlockRequest(viewing, from, seek, layers, fill);
  }
}
