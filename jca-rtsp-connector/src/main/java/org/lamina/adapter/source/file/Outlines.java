package org.lamina.adapter.source.file;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.lamina.media.block.BlockOutline;

/** The blocks that files' tables have given lately, by edition. Safe on any thread. */
public final class Outlines {
  private static final int MAX_BLOCKS = 50_000;

  private final AsyncCache<UUID, List<BlockOutline>> byEdition =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_BLOCKS)
          .weigher((UUID edition, List<BlockOutline> blocks) -> 10 + blocks.size())
          .buildAsync();

  /** Viewers who come together share one reading. */
  public CompletableFuture<List<BlockOutline>> of(
      UUID edition, Supplier<CompletableFuture<List<BlockOutline>>> reading) {
    return byEdition.get(edition, (absent, unused) -> reading.get());
  }
}
