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
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.lamina.media.Refusal;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.preload.PreloadBean;

/** The orders to fetch titles ahead of any viewer. */
@Path("preloads")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PreloadsResource {
  @EJB private PreloadBean preloads;

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<PreloadJson> listPreloads(
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    Page<Preload> page = preloads.list(QueryValues.offset(offset), QueryValues.limit(limit));
    return new Items<>(page.items().stream().map(PreloadJson::of).toList(), page.total());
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
        .orElseThrow(PreloadsResource::notFound);
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void deletePreload(@PathParam("id") String id) {
    if (!preloads.cancel(QueryValues.id(id).orElseThrow(PreloadsResource::notFound))) {
      throw notFound();
    }
  }

  private static NotFound notFound() {
    return new NotFound("No preload has this id");
  }
}
