package org.lamina.node.planner.viewing;

import java.util.UUID;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.fill.RunningFill;

/**
 * Warns once when a viewing plays a block of which it was given less than it asked for. What the
 * adapter leaves out for the viewer's path is no shortfall.
 */
final class Shortfall {
  private static final Logger LOG = Logger.getLogger(Shortfall.class.getName());

  /** The start of the first such block that it has not yet played. */
  private @Nullable MediaTime from;

  private boolean told;

  void supplied(BlockRequest request, BlockSource source, @Nullable RunningFill fill) {
    boolean isShort =
        source instanceof BlockSource.Stored stored
            ? stored.layers() < Math.min(request.layers(), stored.block().layers())
            : source instanceof BlockSource.Fetched fetched
                ? fetched.layers() < request.layers()
                : fill != null && fill.layers() < request.layers();
    if (from == null || request.seek() || from.equals(request.from().time())) {
      from = isShort ? request.from().time() : null;
    }
  }

  void played(UUID viewing, PlayedPart part) {
    if (!told && from != null && from.plus(MediaTime.TOLERANCE).isBefore(part.to())) {
      told = true;
      LOG.warning(
          () ->
              "viewing "
                  + viewing
                  + " gets fewer pictures from "
                  + part.from()
                  + " s: its origin cannot bring the layers that are not on disk");
    }
  }
}
