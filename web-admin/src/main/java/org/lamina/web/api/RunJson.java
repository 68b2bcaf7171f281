package org.lamina.web.api;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.BlockRun;

/** Blocks of a title that a peer offers, or that are marked for it until a time. */
public record RunJson(
    UUID title,
    String origin,
    String path,
    int firstBlock,
    int lastBlock,
    int layers,
    @Nullable String expires) {
  static RunJson of(UUID title, TitleName name, BlockRun run, @Nullable Instant expires) {
    return new RunJson(
        title,
        name.origin(),
        name.maskedPath(),
        run.first(),
        run.last(),
        run.layers(),
        expires == null ? null : expires.toString());
  }
}
