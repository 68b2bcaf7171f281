package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.UriInfo;
import java.time.Duration;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.SigningRequest;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;

/** Signs addresses. None is stored. */
@Path("origins/{name}/signed-addresses")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator"})
@ApplicationScoped
public class SignedAddressesResource {
  @EJB private Origins origins;
  @EJB private AccessRules access;

  /** What to sign. */
  public record SigningBody(
      @Schema(description = "What follows the origin's name and its slash") @NotNull String path,
      @Schema(description = "Makes the signature good for all paths below it")
          @Nullable String prefix,
      @Schema(description = "For how long it is good", defaultValue = "3600")
          @Nullable Long seconds) {}

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  public SignedAddressJson signAddress(
      @PathParam("name") String name, @Context UriInfo uri, SigningBody body) {
    Origin origin = origins.serving(name).orElseThrow(() -> new NotFound(OriginsResource.UNKNOWN));
    var request =
        new SigningRequest(
            body.path(),
            body.prefix(),
            Duration.ofSeconds(Objects.requireNonNullElse(body.seconds(), 3600L)));
    return SignedAddressJson.of(access.sign(origin, request), uri.getBaseUri());
  }
}
