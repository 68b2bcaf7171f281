package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.webcache.Subtree;
import org.lamina.node.webcache.WebBean;
import org.lamina.node.webcache.WebPurges;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.store.StoredAmount;
import org.lamina.node.webcache.store.WebObject;

/** The web objects in the cache. */
@Path("web-objects")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class WebObjectsResource {
  @EJB private WebBean objects;
  @EJB private WebPurges purges;

  /** How many objects a purge has dropped. */
  public record Purged(int purged) {}

  /** A stored response of an http(s) origin. */
  public record WebObjectJson(
      String id,
      String origin,
      String path,
      int status,
      @Nullable String contentType,
      @Nullable Long length,
      long cachedBytes,
      boolean complete,
      long freshSeconds,
      String used) {
    static WebObjectJson of(StoredAmount stored, Instant now) {
      WebObject object = stored.object();
      return new WebObjectJson(
          object.id().toString(),
          object.name().origin(),
          object.name().maskedPath(),
          object.head().status(),
          object.head().fields().first("Content-Type").orElse(null),
          object.length() == ByteSpan.UNKNOWN ? null : object.length(),
          stored.bytes(),
          stored.complete(),
          object.head().freshFor(now).toSeconds(),
          object.used().truncatedTo(ChronoUnit.MILLIS).toString());
    }
  }

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<WebObjectJson> listWebObjects(
      @QueryParam("origin") @Nullable String origin,
      @QueryParam("prefix") @DefaultValue("") String prefix,
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    Page<StoredAmount> page =
        objects.list(
            new Subtree(origin, prefix), QueryValues.offset(offset), QueryValues.limit(limit));
    Instant now = Instant.now();
    return Items.of(page, stored -> WebObjectJson.of(stored, now));
  }

  @DELETE
  @RolesAllowed({"admin", "operator"})
  public Purged purgeWebObjects(
      @QueryParam("origin") @Nullable String origin,
      @QueryParam("prefix") @DefaultValue("") String prefix) {
    return new Purged(purges.purge(new Subtree(origin, prefix)));
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void purgeWebObject(@PathParam("id") String id) {
    if (purges.purge(id) == 0) {
      throw new NotFound("No web object has this id");
    }
  }
}
