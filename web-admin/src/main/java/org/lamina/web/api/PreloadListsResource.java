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
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;
import org.lamina.node.preload.list.ListText;
import org.lamina.node.preload.list.PreloadList;
import org.lamina.node.preload.list.PreloadListTable;
import org.lamina.node.preload.list.PreloadLists;
import org.lamina.node.preload.list.RowDefaults;
import org.lamina.node.preload.list.RowOptions;
import org.lamina.node.settings.InvalidSetting;

/** Lists of titles to preload. */
@Path("preloads/lists")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PreloadListsResource {
  @EJB private PreloadLists lists;
  @EJB private PreloadListTable table;

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<PreloadListJson> listPreloadLists() {
    return Items.all(table.all().stream().map(list -> PreloadListJson.of(list, null)).toList());
  }

  /** Not {@code text/plain}, which another site's form can make a browser send. */
  @POST
  @Consumes("text/csv")
  @RolesAllowed({"admin", "operator"})
  @APIResponseSchema(value = PreloadListJson.class, responseCode = "202")
  public Response orderPreloadList(
      InputStream body,
      @QueryParam("name") @DefaultValue("") String name,
      @QueryParam("origin") @DefaultValue("") String origin,
      @QueryParam("when") @DefaultValue("now") String when,
      @QueryParam("pin") @DefaultValue("false") String pin,
      @Context HttpHeaders headers,
      @Context UriInfo address)
      throws IOException {
    var defaults = new RowDefaults(origin, RowOptions.when(when), RowOptions.pin(pin));
    ListText text = ListText.decode(body.readNBytes(ListText.MAX_BYTES + 1), charset(headers));
    PreloadList list = lists.take(name, text, defaults);
    return Response.accepted(withErrors(list))
        .location(address.getAbsolutePathBuilder().path(Long.toString(list.id())).build())
        .build();
  }

  @GET
  @Path("{id}")
  @RolesAllowed({"admin", "operator", "auditor"})
  public PreloadListJson getPreloadList(@PathParam("id") String id) {
    return withErrors(
        table.find(QueryValues.serial(id)).orElseThrow(PreloadListsResource::notFound));
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void deletePreloadList(@PathParam("id") String id) {
    if (!lists.withdraw(QueryValues.serial(id))) {
      throw notFound();
    }
  }

  private PreloadListJson withErrors(PreloadList list) {
    return PreloadListJson.of(list, table.errors(list.id(), 0, Integer.MAX_VALUE));
  }

  private static @Nullable Charset charset(HttpHeaders headers) {
    MediaType type = headers.getMediaType();
    String name = type == null ? null : type.getParameters().get(MediaType.CHARSET_PARAMETER);
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new InvalidSetting("The charset of the Content-Type is unknown");
    }
  }

  private static NotFound notFound() {
    return new NotFound("No list has this id");
  }
}
