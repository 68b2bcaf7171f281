package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.UUID;
import org.lamina.node.cache.TitleSearch;

/** The popularity table. */
@Path("popularity")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class PopularityResource {
  @EJB private TitleSearch search;

  /** One layer of a title, on one member. */
  public record LayerJson(
      UUID title,
      String origin,
      String path,
      String member,
      int layer,
      double popularity,
      double weightedHit,
      double layerWeighted,
      boolean locked) {}

  @GET
  public Items<LayerJson> listPopularity(
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    return Items.of(
        search.popularity(QueryValues.offset(offset), QueryValues.limit(limit)),
        row ->
            new LayerJson(
                row.title(),
                row.name().origin(),
                row.name().maskedPath(),
                row.member(),
                row.layer().layer(),
                row.layer().popularity(),
                row.layer().weightedHit(),
                row.layer().layerWeighted(),
                row.layer().locked()));
  }
}
