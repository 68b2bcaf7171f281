package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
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
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;
import org.lamina.node.user.LocalUser;
import org.lamina.node.user.LocalUsers;
import org.lamina.node.user.Role;
import org.lamina.web.security.Passwords;
import org.lamina.web.version.Setting;

/** The node's own users. Those of a directory are managed there. */
@Path("users")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed("admin")
@ApplicationScoped
public class UsersResource {
  private static final String UNKNOWN = "No local user has this name";

  @EJB private LocalUsers users;
  @Inject private Passwords passwords;

  /** A user, without the password. */
  public record UserJson(String name, String role, boolean builtIn) implements Serializable {
    public static List<UserJson> all(LocalUsers users) {
      return Stream.concat(
              Stream.of(new UserJson(LocalUser.BUILT_IN, Role.ADMIN.id(), true)),
              users.all().stream().map(user -> new UserJson(user.name(), user.role().id(), false)))
          .toList();
    }
  }

  /** A user as a PUT gives it. */
  @Echoed({"name", "builtIn"})
  public record UserBody(
      @Schema(enumeration = {"admin", "operator", "auditor"}) @NotNull String role,
      @Schema(
              description = "Required for a new user; left out, it is kept",
              format = "password",
              writeOnly = true)
          @Nullable String password) {}

  @GET
  public Items<UserJson> listUsers() {
    List<UserJson> all = UserJson.all(users);
    return new Items<>(all, all.size());
  }

  @GET
  @Path("{name}")
  @Versioned(Setting.USER)
  public UserJson getUser(@PathParam("name") String name) {
    return UserJson.all(users).stream()
        .filter(user -> user.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new NotFound(UNKNOWN));
  }

  @PUT
  @Path("{name}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.USER)
  @APIResponseSchema(value = UserJson.class, responseCode = "201")
  public Response putUser(@PathParam("name") String name, UserBody body) {
    Role role = Role.of(body.role());
    String password = body.password();
    boolean created =
        users.put(name, role, password == null ? null : passwords.hashFor(name, password));
    return Response.status(created ? Status.CREATED : Status.OK)
        .entity(new UserJson(name, role.id(), false))
        .build();
  }

  @DELETE
  @Path("{name}")
  @Versioned(Setting.USER)
  public void deleteUser(@PathParam("name") String name) {
    NotFound.unless(users.remove(name), UNKNOWN);
  }
}
