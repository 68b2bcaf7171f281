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
import org.lamina.node.settings.Policies;
import org.lamina.node.settings.PolicyFields;

/** The policy in force. */
@Path("policy")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PolicyResource {
  @EJB private Policies policies;

  @GET
  public Map<String, Object> getPolicy() {
    return PolicyFields.of(policies.current());
  }

  @PATCH
  @Consumes({MediaType.APPLICATION_JSON, "application/merge-patch+json"})
  public Map<String, Object> patchPolicy(InputStream body) throws IOException {
    return PolicyFields.of(policies.change(JsonFields.read(body)));
  }
}
