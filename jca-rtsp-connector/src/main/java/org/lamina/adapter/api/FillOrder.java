package org.lamina.adapter.api;

import java.util.Set;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;

/**
 * An order to fetch a title from a position on, until the fill is stopped or the title ends.
 *
 * @param id chosen by the caller, unique while the node runs
 * @param seek whether {@code from} is a viewer's position; otherwise it is a block's start. A file
 *     gives that block whole either way. After a seek an RTSP origin's first block is passed on but
 *     not stored, so for a block's start its fill begins early
 * @param layers how many of the lowest layers are needed; a source may leave the others out, and an
 *     RTSP origin sends all
 */
public record FillOrder(
    long id,
    Title title,
    Upstream upstream,
    Landmark from,
    boolean seek,
    int layers,
    Set<Trait> traits) {
  /** What the beans know of a fill that the adapter cannot. */
  public enum Trait {
    /** A stored block starts or ends at {@code from}, so that frame's time is proved. */
    PROVED_START,
    /** The origin may be asked for a second session of the title beside the fill's own. */
    SECOND_SESSION,
    /** Nobody waits for it, so it may play from the title's start if no seek can be placed. */
    PATIENT
  }

  public FillOrder {
    traits = Set.copyOf(traits);
  }

  /** Whether it is for the present of a source with no end. */
  public boolean isLive() {
    return title.description().duration() == null && from.equals(Landmark.START);
  }

  /** Whether it is for a clock time of a source with no end, whose positions count from 1970. */
  public boolean isReplay() {
    return title.description().duration() == null && !isLive();
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }
}
