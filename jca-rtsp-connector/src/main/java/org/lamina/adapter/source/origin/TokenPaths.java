package org.lamina.adapter.source.origin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

  public synchronized void accepted(TitleName title, String path) {
    if (!path.equals(title.path())) {
      put(title, new Paths(path, byTitle.getOrDefault(title, Paths.NONE).latest));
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
