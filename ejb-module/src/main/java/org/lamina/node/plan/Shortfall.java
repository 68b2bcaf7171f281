package org.lamina.node.plan;

import java.util.UUID;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Stretch;
import org.lamina.rtsp.api.Supply;
import org.lamina.rtsp.api.Want;

/**
 * Warns once when a viewing plays a block of which it was given less than it asked for. What the
 * adapter leaves out for the viewer's path is no shortfall.
 */
final class Shortfall {
  private static final Logger LOG = Logger.getLogger(Planner.class.getName());

  /** The start of the first such block that it has not yet played. */
  private @Nullable MediaTime from;

  private boolean told;

  void supplied(Want want, Supply supply, @Nullable RunningFill fill) {
    boolean isShort =
        supply instanceof Supply.Stored stored
            ? stored.layers() < Math.min(want.layers(), stored.block().layers())
            : supply instanceof Supply.Fetched fetched
                ? fetched.layers() < want.layers()
                : fill != null && fill.order.layers() < want.layers();
    if (from == null || want.seek() || from.equals(want.from().time())) {
      from = isShort ? want.from().time() : null;
    }
  }

  void played(UUID viewing, Stretch stretch) {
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
