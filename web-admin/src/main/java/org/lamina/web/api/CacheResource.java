package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.webcache.WebBean;

/** The cache's totals. */
@Path("cache")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class CacheResource {
  @EJB private CacheContents cache;
  @EJB private WebBean web;

  @GET
  public CacheJson getCache() {
    return CacheJson.of(cache.usage(), web.usage());
  }
}
