package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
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
import org.lamina.node.access.AccessRules;
import org.lamina.node.origin.Origins;
import org.lamina.web.version.Setting;

/**
 * An origin's rules. They are a resource of their own, so that a PUT of the origin never resets
 * them.
 */
@Path("origins/{name}/access")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class AccessResource {
  @EJB private Origins origins;
  @EJB private AccessRules access;

  @GET
  @Versioned(Setting.ACCESS_RULES)
  @RolesAllowed({"admin", "operator"})
  public AccessJson getAccess(@PathParam("name") String name) {
    requireKnown(name);
    return json(name);
  }

  @PUT
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.ACCESS_RULES)
  @RolesAllowed("admin")
  public AccessJson putAccess(@PathParam("name") String name, AccessJson body) {
    requireKnown(name);
    body.toRules().ifPresentOrElse(rules -> access.restrict(name, rules), () -> access.open(name));
    return json(name);
  }

  @DELETE
  @Versioned(Setting.ACCESS_RULES)
  @RolesAllowed("admin")
  public void deleteAccess(@PathParam("name") String name) {
    requireKnown(name);
    access.reset(name);
  }

  private AccessJson json(String name) {
    return access.isOpen(name) ? AccessJson.OPEN : AccessJson.of(access.rulesOrDefault(name));
  }

  private void requireKnown(String name) {
    if (origins.serving(name).isEmpty() && access.rulesOf(name).isEmpty()) {
      throw new NotFound("No origin has this name");
    }
  }
}
