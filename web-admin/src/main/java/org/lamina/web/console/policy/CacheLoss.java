package org.lamina.web.console.policy;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.policy.Policy;
import org.lamina.node.webcache.WebBean;
import org.lamina.web.console.PageFormat;

/** What another policy would take off this node's disk. */
@ApplicationScoped
public class CacheLoss {
  @EJB private CacheContents cache;
  @EJB private WebBean web;
  @Inject private PageFormat format;

  /** Empty if the cache keeps its size, and all that it holds. */
  Optional<String> inWords(Policy current, Policy next) {
    CacheUsage video = cache.usage();
    long webBytes = web.usage().bytes();
    long lost = bytes(next, video.cachedBytes(), video.pinnedBytes(), webBytes);
    String held = format.size(video.cachedBytes() + webBytes);
    if (lost > bytes(current, video.cachedBytes(), video.pinnedBytes(), webBytes)) {
      return Optional.of(
          "About %s of the %s on this node's disk are deleted at once."
              .formatted(format.size(lost), held));
    }
    return next.cacheBytes() < current.cacheBytes()
        ? Optional.of("The " + held + " on this node's disk still fit.")
        : Optional.empty();
  }

  /** Past the high mark, video is evicted down to the low one. */
  static long bytes(Policy policy, long video, long pinned, long web) {
    long percent = policy.cacheBytes() / 100;
    long webKept = Math.min(web, percent * policy.webDiskPercent());
    long used = video + webKept;
    long evicted =
        used > percent * policy.highWaterPercent() ? used - percent * policy.lowWaterPercent() : 0;
    return web - webKept + Math.min(evicted, Math.max(0, video - pinned));
  }
}
