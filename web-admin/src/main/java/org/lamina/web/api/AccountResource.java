package org.lamina.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.problem.Problem;
import org.lamina.web.security.LoginRefused;
import org.lamina.web.security.OwnAccount;

/** The user who asks. */
@Path("account")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class AccountResource {
  @Inject private OwnAccount account;

  /** A user's name, roles, and who knows the password. */
  public record AccountJson(String name, List<String> roles, String source) {}

  @GET
  public AccountJson getAccount() {
    return new AccountJson(account.name(), account.roles(), account.source().id());
  }

  @PUT
  @Path("password")
  @Consumes(MediaType.APPLICATION_JSON)
  public Response changePassword(InputStream body, @Context HttpServletResponse response)
      throws IOException {
    var form = new Form(JsonFields.read(body));
    form.check(account.name(), List.of("currentPassword", "password"), List.of());
    try {
      account.changePassword(form.required("currentPassword"), form.required("password"));
      return Response.noContent().build();
    } catch (LoginRefused refused) {
      if (refused.isWrongPassword()) {
        throw new InvalidSetting("currentPassword is wrong");
      }
      Problem problem = refused.explain(response);
      return Response.status(problem.status())
          .type(Problem.MEDIA_TYPE)
          .entity(problem.toJson())
          .build();
    }
  }
}
