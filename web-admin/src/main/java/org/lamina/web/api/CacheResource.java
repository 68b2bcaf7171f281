package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.webcache.WebBean;
import org.lamina.node.webcache.WebUsage;

/** The cache's totals. */
@Path("cache")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class CacheResource {
  @EJB private CacheContents cache;
  @EJB private WebBean web;

  /** The cache as a whole. */
  public record CacheJson(
      long cachedBytes,
      long pinnedBytes,
      long cacheBytes,
      long originBytes,
      double halfLifeSeconds,
      int webObjects,
      long webBytes,
      long webLimitBytes) {}

  @GET
  public CacheJson getCache() {
    CacheUsage video = cache.usage();
    WebUsage objects = web.usage();
    return new CacheJson(
        video.cachedBytes(),
        video.pinnedBytes(),
        video.limitBytes(),
        video.originBytes(),
        video.halfLifeSeconds(),
        objects.objects(),
        objects.bytes(),
        objects.limitBytes());
  }
}
