package org.lamina.node.planner.eviction;

import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.strategy.replacement.ReplacementContext;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;

/** Tells the replacement policies what viewings and peers need of a title. */
public record BlocksInUse(
    Links links, RunningFills fills, ActiveViewings viewings, PeerQueries queries, PeerMarks marks)
    implements ReplacementContext {

  @Override
  public SlotSet inPlay(CachedTitle title) {
    SlotSet slots = new SlotSet();
    for (ViewingState viewing : viewings.of(title)) {
      Playhead playhead = viewing.playhead();
      if (playhead.position() != null) {
        CachedBlock current = title.timeline().blockAt(playhead.position());
        slots.add(
            Math.min(playhead.sendingSlot(), current == null ? playhead.slot() : current.number()),
            playhead.slot() + 1 + fills.prefetchSlots(title));
      }
    }
    return slots;
  }

  @Override
  public int lockedLayers(CachedTitle title) {
    return viewings.lockedLayers(title);
  }

  @Override
  public boolean hasJustPlayed(CachedTitle title, MediaTime time) {
    return viewings.of(title).stream().anyMatch(viewing -> viewing.hasJustPlayed(time));
  }

  @Override
  public SlotSet marked(CachedTitle title) {
    return marks.of(title);
  }

  /** A peer that has the title can send single layers too. */
  @Override
  public boolean isLayered(CachedTitle title) {
    return links.isLayered(title) || queries.isShared(title);
  }
}
