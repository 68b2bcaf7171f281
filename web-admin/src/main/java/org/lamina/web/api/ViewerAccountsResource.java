package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.Response.Status;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.lamina.node.access.AccessRules;
import org.lamina.web.version.Setting;

/** The accounts with which viewers log in. */
@Path("viewer-accounts")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed("admin")
@ApplicationScoped
public class ViewerAccountsResource {
  @EJB private AccessRules access;

  /** An account as a PUT gives it. */
  @Echoed("name")
  public record ViewerAccountBody(
      @Schema(description = "The viewer's", format = "password", writeOnly = true) @NotNull
          String password) {}

  /**
   * A viewer account, without its password.
   *
   * @param origins those whose rules name it
   */
  public record ViewerAccountJson(String name, List<String> origins) {}

  @GET
  public Items<ViewerAccountJson> listViewerAccounts() {
    return Items.all(access.accounts(), this::json);
  }

  @GET
  @Path("{name}")
  @Versioned(Setting.VIEWER_ACCOUNT)
  public ViewerAccountJson getViewerAccount(@PathParam("name") String name) {
    NotFound.unless(access.accounts().contains(name), "No viewer account has this name");
    return json(name);
  }

  @PUT
  @Path("{name}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.VIEWER_ACCOUNT)
  @APIResponseSchema(value = ViewerAccountJson.class, responseCode = "201")
  public Response putViewerAccount(@PathParam("name") String name, ViewerAccountBody body) {
    boolean added = access.putAccount(name, body.password());
    return Response.status(added ? Status.CREATED : Status.OK).entity(json(name)).build();
  }

  @DELETE
  @Path("{name}")
  @Versioned(Setting.VIEWER_ACCOUNT)
  public void deleteViewerAccount(@PathParam("name") String name) {
    NotFound.unless(access.removeAccount(name), "No viewer account has this name");
  }

  private ViewerAccountJson json(String name) {
    return new ViewerAccountJson(name, access.originsOf(name));
  }
}
