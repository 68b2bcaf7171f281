package org.lamina.web.api;

import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.webcache.WebUsage;

/** The cache as a whole. */
public record CacheJson(
    long cachedBytes,
    long pinnedBytes,
    long cacheBytes,
    long originBytes,
    double halfLifeSeconds,
    int webObjects,
    long webBytes,
    long webLimitBytes) {

  static CacheJson of(CacheUsage usage, WebUsage web) {
    return new CacheJson(
        usage.cachedBytes(),
        usage.pinnedBytes(),
        usage.limitBytes(),
        usage.originBytes(),
        usage.halfLifeSeconds(),
        web.objects(),
        web.bytes(),
        web.limitBytes());
  }
}
