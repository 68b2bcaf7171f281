package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.cache.PurgeBean;
import org.lamina.node.diagnosis.ReasonsBean;
import org.lamina.node.diagnosis.TitleReasons;
import org.lamina.node.pin.PinBean;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.TitleActivity;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.viewing.OversightBean;

/** The titles that the cache knows. */
@Path("titles")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class TitlesResource {
  private static final String UNKNOWN = "No title has this id";

  @EJB private CacheContents cache;
  @EJB private PinBean pins;
  @EJB private ReasonsBean reasons;
  @EJB private OversightBean oversight;
  @EJB private PurgeBean purges;

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<TitleJson> listTitles(
      @QueryParam("origin") @Nullable String origin,
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    Page<TitleSummary> page =
        cache.titles(origin, QueryValues.offset(offset), QueryValues.limit(limit));
    Map<UUID, TitleReasons> byTitle =
        reasons.ofEach(page.items().stream().map(TitleSummary::id).toList());
    return Items.of(page, title -> TitleJson.of(title, byTitle.get(title.id())));
  }

  @GET
  @Path("{id}")
  @RolesAllowed({"admin", "operator", "auditor"})
  public TitleJson getTitle(@PathParam("id") String id) {
    return cache
        .title(uuid(id))
        .map(title -> TitleJson.of(title, reasons.of(title.id()).orElse(null)))
        .orElseThrow(() -> new NotFound(UNKNOWN));
  }

  @GET
  @Path("{id}/activity")
  @RolesAllowed({"admin", "operator", "auditor"})
  public TitleActivity getActivity(@PathParam("id") String id) {
    return oversight.activity(getTitle(id).id());
  }

  @DELETE
  @Path("{id}/cache")
  @RolesAllowed({"admin", "operator"})
  public void purgeTitle(@PathParam("id") String id) {
    NotFound.unless(purges.purge(uuid(id)), UNKNOWN);
  }

  @PUT
  @Path("{id}/pin")
  @RolesAllowed({"admin", "operator"})
  public void pinTitle(@PathParam("id") String id) {
    NotFound.unless(pins.pin(uuid(id)), UNKNOWN);
  }

  @DELETE
  @Path("{id}/pin")
  @RolesAllowed({"admin", "operator"})
  public void unpinTitle(@PathParam("id") String id) {
    NotFound.unless(pins.unpin(uuid(id)), UNKNOWN);
  }

  private static UUID uuid(String id) {
    return QueryValues.id(id).orElseThrow(() -> new NotFound(UNKNOWN));
  }
}
