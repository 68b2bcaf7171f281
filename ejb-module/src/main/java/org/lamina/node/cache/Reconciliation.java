package org.lamina.node.cache;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.plan.Planner;
import org.lamina.node.view.CacheChange;
import org.lamina.node.view.HeldBlock;
import org.lamina.node.view.HeldTitle;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.MediaCommands;
import org.lamina.rtsp.api.SegmentId;

/**
 * Builds the index at start from the cache table and the segment files. The table trails the files,
 * so after a crash either can have what the other lacks: a row without its file goes, and a file
 * without its row is checked and taken in.
 */
final class Reconciliation {
  private static final Logger LOG = Logger.getLogger(Reconciliation.class.getName());

  private final Planner planner;
  private final MediaCommands adapter;
  private final Set<CacheChange> changes = new HashSet<>();

  Reconciliation(Planner planner, MediaCommands adapter) {
    this.planner = planner;
    this.adapter = adapter;
  }

  /** Returns the places where the table has to follow. */
  Set<CacheChange> run(List<HeldTitle> table) throws IOException {
    Map<SegmentId, Long> files = adapter.inventory();
    for (HeldTitle held : table) {
      CachedTitle title = planner.titles().restore(held.title());
      held.blocks().forEach(row -> confirm(title, row, files));
    }
    List<SegmentId> strays =
        files.keySet().stream().filter(file -> !isHeld(file) && !adopt(file)).toList();
    adapter.drop(strays);
    LOG.info(
        () ->
            String.format(
                "the cache holds %d bytes of %d titles; %d blocks were corrected in the table and %d files deleted",
                planner.index().bytes(), table.size(), changes.size(), strays.size()));
    return changes;
  }

  private void confirm(CachedTitle title, HeldBlock row, Map<SegmentId, Long> files) {
    Block block = row.block();
    for (int layer : row.layers()) {
      Long size = files.get(block.segment(layer));
      if (size == null
          || size != block.bytes(layer)
          || !planner.titles().restore(title, block, layer)) {
        changes.add(new CacheChange(title.id(), block.id().number()));
      }
    }
  }

  private boolean isHeld(SegmentId file) {
    CachedTitle title = planner.index().ofEdition(file.block().edition());
    CachedBlock block = title == null ? null : title.block(file.block().number());
    return block != null && block.holds(file.layer());
  }

  private boolean adopt(SegmentId file) {
    CachedTitle title = planner.index().ofEdition(file.block().edition());
    try {
      if (title == null || !planner.titles().restore(title, adapter.inspect(file), file.layer())) {
        return false;
      }
    } catch (IOException unreadable) {
      LOG.warning(() -> "deleting " + file + ": " + unreadable.getMessage());
      return false;
    }
    changes.add(new CacheChange(title.id(), file.block().number()));
    return true;
  }
}
