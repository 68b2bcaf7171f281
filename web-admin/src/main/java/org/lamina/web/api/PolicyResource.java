package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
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
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.jspecify.annotations.Nullable;
import org.lamina.node.pin.PinBean;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;
import org.lamina.node.policy.PolicyChange;
import org.lamina.node.policy.PolicyHistory;
import org.lamina.node.settings.JsonRecords;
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

  /** An entry of the policy's history. Both maps hold just the fields that changed. */
  public record PolicyChangeJson(
      long number,
      Instant at,
      String user,
      @Nullable Long rollsBack,
      JsonObject before,
      JsonObject after) {
    static PolicyChangeJson of(PolicyChange change) {
      Map<String, String> before = new TreeMap<>();
      Map<String, String> after = new TreeMap<>();
      for (PolicyChange.Field field : change.fields()) {
        before.put(field.name(), field.before());
        after.put(field.name(), field.after());
      }
      return new PolicyChangeJson(
          change.number(),
          change.at(),
          change.user(),
          change.rollsBack(),
          JsonRecords.fromText(Policy.class, before),
          JsonRecords.fromText(Policy.class, after));
    }
  }

  @GET
  @Versioned(Setting.POLICY)
  @RolesAllowed({"admin", "operator", "auditor"})
  public Policy getPolicy() {
    return policies.current();
  }

  @PATCH
  @Consumes({MediaType.APPLICATION_JSON, "application/merge-patch+json"})
  @Versioned(Setting.POLICY)
  @RolesAllowed("admin")
  @RequestBodySchema(Policy.class)
  public Policy patchPolicy(JsonObject changes) {
    pins.requireRoomIn(policies.current().with(changes));
    return policies.change(changes);
  }

  @GET
  @Path("history")
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<PolicyChangeJson> listPolicyChanges(
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    return Items.of(
        history.page(QueryValues.offset(offset), QueryValues.limit(limit)), PolicyChangeJson::of);
  }

  @POST
  @Path("history/{number}/roll-back")
  @Versioned(Setting.POLICY)
  @RolesAllowed("admin")
  public Policy rollBackPolicy(@PathParam("number") String text) {
    long number = QueryValues.serial(text);
    Map<String, JsonValue> changes =
        policies.undoing(number).orElseThrow(() -> new NotFound("No change has this number"));
    pins.requireRoomIn(policies.current().with(changes));
    return policies.rollBack(number, changes);
  }

  @POST
  @Path("what-if")
  @Consumes({MediaType.APPLICATION_JSON, "application/merge-patch+json"})
  @RolesAllowed({"admin", "operator"})
  @RequestBodySchema(Policy.class)
  public Estimate estimatePolicy(JsonObject changes) {
    return whatIf.estimate(changes);
  }
}
