package org.lamina.adapter.source;

import io.netty.channel.EventLoop;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.RangeSupport;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.frame.Tracks;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;

/**
 * Where titles come from: it describes a title, and fetches given layers of it from a given block
 * on. One instance serves every origin of its kind. Safe on any thread, and no call waits.
 */
public interface Source extends AutoCloseable {
  /**
   * Asks an origin what a title is.
   *
   * @param path below the origin's URL, with any tokens
   * @param hops the nodes that the request for the title has passed
   */
  CompletableFuture<DescribedTitle> describe(Upstream upstream, String path, List<String> hops);

  /** The same for a title that is known, which a source may find unchanged with less work. */
  default CompletableFuture<DescribedTitle> describeAgain(
      Upstream upstream, String path, List<String> hops, Description known) {
    return describe(upstream, path, hops);
  }

  /** Asks a web server what it can do for a file. */
  default CompletableFuture<RangeSupport> examine(Upstream upstream, String path) {
    return CompletableFuture.failedFuture(
        new Refusal(Refusal.Kind.NOT_IMPLEMENTED, "the origin is no web server"));
  }

  /** The transfer for a fill, not yet started. Of the layers, it owes only those in the order. */
  Transfer fetch(FillOrder order, Tracks tracks, EventLoop loop, FillSink sink);

  /** Completes if an origin answers at all. It sends no login. */
  CompletableFuture<?> ping(Upstream upstream);

  /** All of a title's blocks, if that costs no traffic; else, and for another edition, none. */
  default CompletableFuture<List<BlockOutline>> outline(Upstream upstream, Title title) {
    return CompletableFuture.completedFuture(List.of());
  }

  /** The event loop of a connection that the order's fill can go on in, if one is open. */
  default Optional<EventLoop> loopFor(FillOrder order) {
    return Optional.empty();
  }

  /** Gives back any threads of its own. */
  @Override
  default void close() {}
}
