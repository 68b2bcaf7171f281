package org.lamina.web.api;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cache.PinBean;
import org.lamina.node.settings.Policies;
import org.lamina.node.settings.PolicyFields;

/** The policy in force. */
@Path("policy")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PolicyResource {
  @EJB private Policies policies;
  @EJB private PinBean pins;

  @GET
  public Map<String, Object> getPolicy() {
    return PolicyFields.of(policies.current());
  }

  @PATCH
  @Consumes({MediaType.APPLICATION_JSON, "application/merge-patch+json"})
  public Map<String, Object> patchPolicy(InputStream body) throws IOException {
    Map<String, @Nullable Object> changes = JsonFields.read(body);
    pins.requireRoomIn(policies.current().with(changes));
    return PolicyFields.of(policies.change(changes));
  }
}
