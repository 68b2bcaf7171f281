package org.lamina.adapter.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.SourceKind;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;

/** The open sources: one of each registered kind. */
public final class Sources implements AutoCloseable {
  private final Map<SourceKind, Source> byKind = new HashMap<>();

  public Sources(SourceProvider.Context node) {
    SourceKind.ALL.forEach(kind -> byKind.put(kind, ((SourceProvider) kind).open(node)));
  }

  /** As {@link Source#describe}, at the origin's source. */
  public CompletableFuture<DescribedTitle> describe(
      Upstream upstream, String path, List<String> hops) {
    return Async.begin(Runnable::run, () -> of(upstream).describe(upstream, path, hops));
  }

  /** As {@link Source#describeAgain}, at the origin's source. */
  public CompletableFuture<DescribedTitle> describeAgain(
      Upstream upstream, String path, List<String> hops, Description known) {
    return Async.begin(
        Runnable::run, () -> of(upstream).describeAgain(upstream, path, hops, known));
  }

  /** The source that reads an origin's titles. */
  public Source of(Upstream upstream) throws Refusal {
    return SourceKind.of(upstream.url())
        .map(byKind::get)
        .orElseThrow(() -> new Refusal(Refusal.Kind.NOT_FOUND, "the origin has no titles"));
  }

  @Override
  public void close() {
    byKind.values().forEach(Source::close);
  }
}
