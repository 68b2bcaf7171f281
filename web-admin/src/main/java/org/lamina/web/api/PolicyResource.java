package org.lamina.web.api;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.pin.PinBean;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.PolicyChange;
import org.lamina.node.policy.PolicyFields;
import org.lamina.node.policy.PolicyHistory;
import org.lamina.node.simulation.Estimate;
import org.lamina.node.simulation.WhatIf;
import org.lamina.web.version.Setting;

/** The policy in force, its history, and what another would have done. */
@Path("policy")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class PolicyResource {
  @EJB private Policies policies;
  @EJB private PinBean pins;
  @EJB private PolicyHistory history;
  @EJB private WhatIf whatIf;

  @GET
  @Versioned(Setting.POLICY)
  public Map<String, Object> getPolicy() {
    return PolicyFields.of(policies.current());
  }

  @PATCH
  @Consumes({MediaType.APPLICATION_JSON, "application/merge-patch+json"})
  @Versioned(Setting.POLICY)
  public Map<String, Object> patchPolicy(InputStream body) throws IOException {
    Map<String, @Nullable Object> changes = JsonFields.read(body);
    pins.requireRoomIn(policies.current().with(changes));
    return PolicyFields.of(policies.change(changes));
  }

  @GET
  @Path("history")
  public Items<PolicyChangeJson> listPolicyChanges(
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    Page<PolicyChange> page = history.page(Parameters.offset(offset), Parameters.limit(limit));
    return new Items<>(page.items().stream().map(PolicyChangeJson::of).toList(), page.total());
  }

  @POST
  @Path("history/{number}/roll-back")
  @Versioned(Setting.POLICY)
  public Map<String, Object> rollBackPolicy(@PathParam("number") String text) {
    long number = Parameters.serial(text);
    Map<String, @Nullable Object> changes =
        policies.undoing(number).orElseThrow(() -> new Missing("No change has this number"));
    pins.requireRoomIn(policies.current().with(changes));
    return PolicyFields.of(policies.rollBack(number, changes));
  }

  @POST
  @Path("what-if")
  @Consumes({MediaType.APPLICATION_JSON, "application/merge-patch+json"})
  public Estimate estimatePolicy(InputStream body) throws IOException {
    return whatIf.estimate(JsonFields.read(body));
  }
}
