package org.lamina.web.api;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.SigningRequest;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.settings.FieldType;

/** Signs addresses. None is stored. */
@Path("origins/{name}/signed-addresses")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class SignedAddressesResource {
  @EJB private Origins origins;
  @EJB private AccessRules access;

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  public SignedAddressJson signAddress(
      @PathParam("name") String name, @Context UriInfo asked, InputStream body) throws IOException {
    Origin origin = origins.serving(name).orElseThrow(() -> new Missing("No origin has this name"));
    var form = new Form(JsonFields.read(body));
    form.check(name, List.of("path", "prefix", "seconds"), List.of());
    Duration validity =
        form.value("seconds", FieldType.LONG) instanceof Long seconds
            ? Duration.ofSeconds(seconds)
            : Duration.ofHours(1);
    var grant = new SigningRequest(form.required("path"), form.text("prefix"), validity);
    return SignedAddressJson.of(access.sign(origin, grant), asked.getBaseUri());
  }
}
