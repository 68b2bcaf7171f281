package org.lamina.node.cache;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.HeldBlock;
import org.lamina.node.planner.snapshot.HeldTitle;
import org.lamina.node.planner.snapshot.SetAside;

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

  /**
   * Returns the titles and blocks whose rows have to be corrected.
   *
   * @param spared the editions whose files are set aside, unless a title has them
   */
  Set<CacheChange> run(List<HeldTitle> table, List<SetAside> spared) throws IOException {
    Map<SegmentId, Long> files = adapter.inventory();
    for (HeldTitle held : table) {
      CachedTitle title = planner.titles().restore(held.title());
      held.blocks().forEach(row -> confirm(title, row, files));
    }
    Map<UUID, List<SegmentId>> unlisted =
        files.keySet().stream()
            .filter(file -> !isHeld(file) && !adopt(file))
            .collect(
                Collectors.groupingBy(
                    file -> file.block().edition(), HashMap::new, Collectors.toList()));
    for (SetAside edition : spared) {
      List<SegmentId> kept =
          planner.index().ofEdition(edition.edition()) == null
              ? unlisted.remove(edition.edition())
              : null;
      if (kept != null) {
        long bytes = kept.stream().mapToLong(file -> files.getOrDefault(file, 0L)).sum();
        planner.titles().setAsides().add(edition.foundAt("", bytes), kept);
      }
    }
    List<SegmentId> strays = unlisted.values().stream().flatMap(List::stream).toList();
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
    CachedBlock cached = title.timeline().block(block.id().number());
    if (cached != null && row.outgrown()) {
      cached.outgrow();
    }
  }

  private boolean isHeld(SegmentId file) {
    CachedTitle title = planner.index().ofEdition(file.block().edition());
    CachedBlock block = title == null ? null : title.timeline().block(file.block().number());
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
