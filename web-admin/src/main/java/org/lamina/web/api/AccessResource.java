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
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Rules;
import org.lamina.node.origin.Origins;
import org.lamina.node.settings.InvalidSetting;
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

  /** Who may watch an origin. One with no rule shows those that hold by default. */
  public record AccessJson(
      @Schema(description = "Lets anyone watch; then there are no rules") boolean open,
      @Schema(description = "Networks in CIDR notation") List<String> networks,
      @Schema(description = "Names of viewer accounts") List<String> accounts,
      @Schema(description = "Takes signed addresses") boolean signedAddresses,
      @Schema(description = "Names of the peers that may have it") List<String> peers,
      @Schema(description = "Lets the node's own machine watch") boolean thisMachine) {
    static final AccessJson OPEN =
        new AccessJson(true, List.of(), List.of(), false, List.of(), false);

    /** JSON-B passes null for a list that a body leaves out. */
    public AccessJson {
      networks = Objects.requireNonNullElse(networks, List.of());
      accounts = Objects.requireNonNullElse(accounts, List.of());
      peers = Objects.requireNonNullElse(peers, List.of());
    }

    static AccessJson of(Rules rules) {
      return new AccessJson(
          false,
          rules.networks(),
          rules.accounts(),
          rules.signedAddresses(),
          rules.peers(),
          rules.thisMachine());
    }

    /** Empty if it opens the origin. */
    Optional<Rules> toRules() {
      var rules = new Rules(networks, accounts, signedAddresses, peers, thisMachine);
      if (open && !rules.equals(Rules.NOBODY)) {
        throw new InvalidSetting("An open origin has no rules: leave out open, or the rules");
      }
      return open ? Optional.empty() : Optional.of(rules);
    }
  }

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
      throw new NotFound(OriginsResource.UNKNOWN);
    }
  }
}
