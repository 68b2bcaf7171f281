package org.lamina.node.planner;

import java.util.UUID;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.MediaTime;

/**
 * Warns once when a viewing plays a block of which it was given less than it asked for. What the
 * adapter leaves out for the viewer's path is no shortfall.
 */
final class Shortfall {
  private static final Logger LOG = Logger.getLogger(Planner.class.getName());

  /** The start of the first such block that it has not yet played. */
  private @Nullable MediaTime from;

  private boolean told;

  void supplied(BlockRequest want, BlockSource supply, @Nullable RunningFill fill) {
    boolean isShort =
        supply instanceof BlockSource.Stored stored
            ? stored.layers() < Math.min(want.layers(), stored.block().layers())
            : supply instanceof BlockSource.Fetched fetched
                ? fetched.layers() < want.layers()
                : fill != null && fill.order.layers() < want.layers();
    if (from == null || want.seek() || from.equals(want.from().time())) {
      from = isShort ? want.from().time() : null;
    }
  }

  void played(UUID viewing, PlayedPart stretch) {
    if (!told && from != null && from.plus(MediaTime.TOLERANCE).isBefore(stretch.to())) {
      told = true;
      LOG.warning(
          () ->
              "viewing "
                  + viewing
                  + " gets fewer pictures from "
                  + stretch.from()
                  + " s: its origin cannot bring the layers that are not on disk");
    }
  }
}
