package org.lamina.web.api;

import org.lamina.node.view.CacheUsage;

/** The cache as a whole. */
public record CacheJson(
    long cachedBytes, long pinnedBytes, long cacheBytes, long originBytes, double halfLifeSeconds) {
  static CacheJson of(CacheUsage usage) {
    return new CacheJson(
        usage.cachedBytes(),
        usage.pinnedBytes(),
        usage.limitBytes(),
        usage.originBytes(),
        usage.halfLifeSeconds());
  }
}
