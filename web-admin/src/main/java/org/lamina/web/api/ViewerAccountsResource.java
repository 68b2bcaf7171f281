package org.lamina.web.api;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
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
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.lamina.node.access.AccessRules;
import org.lamina.web.version.Setting;

/** The accounts with which viewers log in. */
@Path("viewer-accounts")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class ViewerAccountsResource {
  @EJB private AccessRules access;

  @GET
  public Items<ViewerAccountJson> listViewerAccounts() {
    return Items.all(access.accounts().stream().map(this::json).toList());
  }

  @GET
  @Path("{name}")
  @Versioned(Setting.VIEWER_ACCOUNT)
  public ViewerAccountJson getViewerAccount(@PathParam("name") String name) {
    if (!access.accounts().contains(name)) {
      throw new Missing("No viewer account has this name");
    }
    return json(name);
  }

  @PUT
  @Path("{name}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.VIEWER_ACCOUNT)
  public Response putViewerAccount(@PathParam("name") String name, InputStream body)
      throws IOException {
    var form = new Form(JsonFields.read(body));
    form.check(name, List.of("password", "name"), List.of());
    boolean added = access.putAccount(name, form.required("password"));
    return Response.status(added ? Status.CREATED : Status.OK).entity(json(name)).build();
  }

  @DELETE
  @Path("{name}")
  @Versioned(Setting.VIEWER_ACCOUNT)
  public void deleteViewerAccount(@PathParam("name") String name) {
    if (!access.removeAccount(name)) {
      throw new Missing("No viewer account has this name");
    }
  }

  private ViewerAccountJson json(String name) {
    return new ViewerAccountJson(name, access.originsOf(name));
  }
}
