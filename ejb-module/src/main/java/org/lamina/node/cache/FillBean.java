package org.lamina.node.cache;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import java.util.List;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;

/** Tells the planner what the fills report, and stores the blocks that it admits. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class FillBean {
  @EJB private CacheBean cache;

  private LockedPlanner locked;
  private MediaCommands adapter;

  @PostConstruct
  void start() {
    locked = cache.planner();
    adapter = cache.adapter();
  }

  public void fillDescribed(long fill, long statedBitsPerSecond) {
    locked.tell(planner -> planner.traffic().fillDescribed(fill, statedBitsPerSecond));
  }

  public void fillAllowed(long fill, Caching caching) {
    locked.tell(planner -> planner.fills().allowed(fill, caching));
  }

  public void fillMeasured(long fill, FillTraffic traffic) {
    locked.tell(planner -> planner.traffic().fillMeasured(fill, traffic));
  }

  public void fillReached(long fill, Landmark blockStart) {
    locked.tell(planner -> planner.fills().reached(fill, blockStart));
  }

  public void blockFilled(long fill, Block block) {
    List<Integer> layers = locked.ask(planner -> planner.fills().offered(fill, block));
    if (!layers.isEmpty()) {
      boolean written = locked.write(block.id(), () -> adapter.store(fill, block, layers));
      locked.tell(planner -> planner.fills().written(fill, block, layers, written));
    }
  }

  public void blockHasAHole(BlockId block) {
    locked.tell(planner -> planner.storage().blockHasAHole(block));
  }

  public void blockHeld(long fill) {
    locked.tell(planner -> planner.fills().heldBack(fill));
  }

  public void fillLeapt(long fill, MediaTime from, MediaTime to) {
    locked.tell(planner -> planner.fills().leapt(fill, from, to));
  }

  public void blockSpoilt(long fill, Landmark blockStart) {
    locked.tell(planner -> planner.fills().spoilt(fill, blockStart));
  }

  public void fillEnded(long fill, FillOutcome outcome) {
    locked.tell(planner -> planner.fills().ended(fill, outcome));
  }

  public void segmentUnreadable(SegmentId segment, String cause) {
    String dropped =
        "layer %d of block %d was dropped from the disk: %s"
            .formatted(segment.layer(), segment.block().number(), cause);
    locked.tell(
        planner -> {
          if (planner.storage().segmentUnreadable(segment)) {
            planner.storage().troubled(segment.block(), Trouble.Kind.DAMAGED, dropped);
          }
        });
  }
}
