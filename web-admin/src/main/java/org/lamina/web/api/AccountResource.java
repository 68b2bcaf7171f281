package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.security.LoginRefused;
import org.lamina.web.security.OwnAccount;

/** The user who asks. */
@Path("account")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class AccountResource {
  @Inject private OwnAccount account;

  /** A user's name, roles, and who knows the password. */
  public record AccountJson(String name, List<String> roles, String source) {}

  /** A change of the user's own password. */
  public record PasswordBody(
      @Schema(description = "The one in use", format = "password", writeOnly = true) @NotNull
          String currentPassword,
      @Schema(description = "The new one", format = "password", writeOnly = true) @NotNull
          String password) {}

  @GET
  public AccountJson getAccount() {
    return new AccountJson(account.name(), account.roles(), account.source().id());
  }

  @PUT
  @Path("password")
  @Consumes(MediaType.APPLICATION_JSON)
  public void changePassword(PasswordBody body) throws LoginRefused {
    try {
      account.changePassword(body.currentPassword(), body.password());
    } catch (LoginRefused refused) {
      if (refused.isWrongPassword()) {
        throw new InvalidSetting("currentPassword is wrong");
      }
      throw refused;
    }
  }
}
