package org.lamina.node.webcache.fetch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Hands each chunk on once it fits the link's budget; meanwhile TCP's window holds the origin back.
 */
final class MeteredBody implements ArrivingBody {
  private final ArrivingBody source;
  private final DownloadBudget budget;
  private final int chunkBytes;
  private ByteBuffer unpaid = ByteBuffer.allocate(0);

  MeteredBody(ArrivingBody source, DownloadBudget budget, int chunkBytes) {
    this.source = source;
    this.budget = budget;
    this.chunkBytes = chunkBytes;
  }

  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    return unpaid.hasRemaining()
        ? pay(unpaid)
        : source.next().thenCompose(piece -> piece.map(this::pay).orElse(completedFuture(piece)));
  }

  @Override
  public void close() {
    source.close();
  }

  private CompletableFuture<Optional<ByteBuffer>> pay(ByteBuffer bytes) {
    ByteBuffer chunk = bytes.slice(bytes.position(), Math.min(bytes.remaining(), chunkBytes));
    unpaid = bytes.position(bytes.position() + chunk.remaining());
    return budget.take(chunk.remaining()).thenApply(paid -> Optional.of(chunk));
  }
}
