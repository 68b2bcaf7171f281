package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.preload.PreloadBean;

/** The orders to fetch titles ahead of any viewer. */
@Path("preloads")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PreloadsResource {
  private static final String UNKNOWN = "No preload has this id";

  @EJB private PreloadBean preloads;

  /** A preload. Its id is its title's. */
  public record PreloadJson(
      UUID id,
      String origin,
      String path,
      double seconds,
      String when,
      String state,
      double progress,
      @Nullable String cause) {
    static PreloadJson of(Preload preload) {
      return new PreloadJson(
          preload.title(),
          preload.name().origin(),
          preload.name().maskedPath(),
          preload.until().seconds(),
          preload.offPeak() ? PreloadBody.OFF_PEAK : PreloadBody.NOW,
          preload.state().name().toLowerCase(Locale.ROOT),
          preload.completion(),
          preload.cause().isEmpty() ? null : preload.cause());
    }
  }

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<PreloadJson> listPreloads(
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    return Items.of(
        preloads.list(QueryValues.offset(offset), QueryValues.limit(limit)), PreloadJson::of);
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @RolesAllowed({"admin", "operator"})
  @APIResponseSchema(value = PreloadJson.class, responseCode = "202")
  public Response orderPreload(PreloadBody body, @Context UriInfo address) throws Refusal {
    Preload preload = preloads.order(body.toOrder());
    return Response.accepted(PreloadJson.of(preload))
        .location(address.getAbsolutePathBuilder().path(preload.title().toString()).build())
        .build();
  }

  @GET
  @Path("{id}")
  @RolesAllowed({"admin", "operator", "auditor"})
  public PreloadJson getPreload(@PathParam("id") String id) {
    return QueryValues.id(id)
        .flatMap(preloads::get)
        .map(PreloadJson::of)
        .orElseThrow(() -> new NotFound(UNKNOWN));
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void deletePreload(@PathParam("id") String id) {
    NotFound.unless(QueryValues.id(id).map(preloads::cancel).orElse(false), UNKNOWN);
  }
}
