package org.lamina.web.api;

import java.util.List;

/**
 * A list, or a page of one.
 *
 * @param total the length of the whole list
 */
public record Items<T>(List<T> items, int total) {
  static <T> Items<T> all(List<T> items) {
    return new Items<>(items, items.size());
  }
}
