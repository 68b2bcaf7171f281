package org.lamina.adapter.source.origin;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.title.TitleName;

/**
 * The paths, with their tokens, by which titles were lately asked for. A fill belongs to no one
 * viewer, so it tries them in turn. They are never written anywhere. Safe on any thread.
 */
public final class TokenPaths {
  private static final int MAX_TITLES = 10_000;
  private static final int LATEST = 2;

  /** One that the origin has taken is not pushed out by those that it has not seen. */
  private record Paths(@Nullable String accepted, List<String> latest) {
    static final Paths NONE = new Paths(null, List.of());
  }

  private final Map<TitleName, Paths> byTitle = new LinkedHashMap<>();
  private volatile BiConsumer<Upstream, String> whenAccepted = (upstream, path) -> {};

  /** Sets who hears of each path that an origin has accepted. */
  public void whenAccepted(BiConsumer<Upstream, String> listener) {
    whenAccepted = listener;
  }

  public synchronized void offered(TitleName title, String path) {
    if (!path.equals(title.path())) {
      Paths old = byTitle.getOrDefault(title, Paths.NONE);
      put(
          title,
          new Paths(
              old.accepted,
              Stream.concat(Stream.of(path), old.latest.stream())
                  .distinct()
                  .limit(LATEST)
                  .toList()));
    }
  }

  /** An origin has agreed to send the media for a path. A description alone is not enough. */
  public void accepted(Upstream upstream, TitleName title, String path) {
    if (!path.equals(title.path())) {
      synchronized (this) {
        put(title, new Paths(path, byTitle.getOrDefault(title, Paths.NONE).latest));
      }
    }
    whenAccepted.accept(upstream, path);
  }

  /** An origin has refused a fill's path, so the next fill tries the others first. */
  public synchronized void refused(TitleName title, String path) {
    List<String> order = new ArrayList<>(pathsOf(title));
    if (order.size() > 1 && order.remove(path)) {
      order.add(path);
      put(title, new Paths(null, order));
    }
  }

  /** At least one; the likeliest first. */
  public synchronized List<String> pathsOf(TitleName title) {
    Paths known = byTitle.get(title);
    return known == null
        ? List.of(title.path())
        : Stream.concat(Stream.ofNullable(known.accepted), known.latest.stream())
            .distinct()
            .toList();
  }

  private void put(TitleName title, Paths paths) {
    byTitle.remove(title);
    byTitle.put(title, paths);
    if (byTitle.size() > MAX_TITLES) {
      byTitle.remove(byTitle.keySet().iterator().next());
    }
  }
}
