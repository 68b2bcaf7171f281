package org.lamina.adapter.delivery.hls;

import java.util.HashMap;
import java.util.Map;

/** Counts what each key has under way, up to a limit. Safe on any thread. */
final class Quota<K> {
  private final int limit;
  private final Map<K, Integer> taken = new HashMap<>();

  Quota(int limit) {
    this.limit = limit;
  }

  /** False if the key is at the limit; else {@link #giveBack} must follow. */
  synchronized boolean take(K key) {
    if (taken.getOrDefault(key, 0) >= limit) {
      return false;
    }
    taken.merge(key, 1, Integer::sum);
    return true;
  }

  synchronized void giveBack(K key) {
    taken.computeIfPresent(key, (same, count) -> count > 1 ? count - 1 : null);
  }
}
