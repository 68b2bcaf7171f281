package org.lamina.web.api;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.lamina.node.planner.snapshot.Page;

/**
 * A list, or a page of one.
 *
 * @param total the length of the whole list
 */
public record Items<T>(List<T> items, int total) {
  static <S, T> Items<T> all(Collection<S> all, Function<S, T> toJson) {
    return new Items<>(all.stream().map(toJson).toList(), all.size());
  }

  static <S, T> Items<T> of(Page<S> page, Function<S, T> toJson) {
    return new Items<>(page.items().stream().map(toJson).toList(), page.total());
  }
}
