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
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;
import org.lamina.node.preload.list.ListEntry;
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
  private static final String UNKNOWN = "No list has this id";

  @EJB private PreloadLists lists;
  @EJB private PreloadListTable table;

  /** A list of titles to preload. Its errors are left out where several lists are shown. */
  public record PreloadListJson(
      long id,
      @Nullable String name,
      Instant at,
      String user,
      String state,
      int rows,
      int waiting,
      int ordered,
      int failed,
      List<String> notes,
      @Nullable List<RowError> errors) {

    /** Why a row was not ordered. */
    public record RowError(int row, @Nullable String title, String cause) {
      private static RowError of(ListEntry entry) {
        return new RowError(
            entry.row(), entry.title().isEmpty() ? null : entry.title(), entry.error());
      }
    }

    static PreloadListJson of(PreloadList list, @Nullable List<ListEntry> errors) {
      return new PreloadListJson(
          list.id(),
          list.name().isEmpty() ? null : list.name(),
          list.at(),
          list.user(),
          list.state(),
          list.rows(),
          list.waiting(),
          list.ordered(),
          list.failed(),
          list.notes(),
          errors == null ? null : errors.stream().map(RowError::of).toList());
    }
  }

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<PreloadListJson> listPreloadLists() {
    return Items.all(table.all(), list -> PreloadListJson.of(list, null));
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
    return withErrors(table.find(QueryValues.serial(id)).orElseThrow(() -> new NotFound(UNKNOWN)));
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void deletePreloadList(@PathParam("id") String id) {
    NotFound.unless(lists.withdraw(QueryValues.serial(id)), UNKNOWN);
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
}
