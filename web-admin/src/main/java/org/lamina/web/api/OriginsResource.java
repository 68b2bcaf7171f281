package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.Response.Status;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Allow;
import org.lamina.node.cache.LinkBean;
import org.lamina.node.diagnosis.Diagnosis;
import org.lamina.node.diagnosis.OriginState;
import org.lamina.node.diagnosis.OriginStates;
import org.lamina.node.diagnosis.OriginTester;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.snapshot.OriginLoad;
import org.lamina.web.version.Setting;

/** The registered origins. */
@Path("origins")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class OriginsResource {
  static final String UNKNOWN = "No origin has this name";

  @EJB private Origins origins;
  @EJB private AccessRules access;

  @EJB private LinkBean links;
  @EJB private OriginTester tester;
  @EJB private OriginStates states;

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<OriginJson> listOrigins() {
    List<Origin> all = origins.list();
    Map<String, OriginState> found = states.of(all);
    return Items.all(all, origin -> json(origin, found.get(origin.name())));
  }

  @GET
  @Path("{name}")
  @Versioned(Setting.ORIGIN)
  @RolesAllowed({"admin", "operator", "auditor"})
  public OriginJson getOrigin(@PathParam("name") String name) {
    return json(origins.find(name).orElseThrow(() -> new NotFound(UNKNOWN)), null);
  }

  @PUT
  @Path("{name}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.ORIGIN)
  @RolesAllowed("admin")
  @APIResponseSchema(value = OriginJson.class, responseCode = "201")
  public Response putOrigin(@PathParam("name") String name, OriginBody body) {
    Origin origin = body.toOrigin(name);
    Optional<Allow> allow = Optional.ofNullable(body.allow()).map(Allow::parse);
    Status status = origins.put(origin) ? Status.CREATED : Status.OK;
    allow.ifPresent(allowed -> access.allow(name, allowed));
    return Response.status(status).entity(json(origin, null)).build();
  }

  @DELETE
  @Path("{name}")
  @Versioned(Setting.ORIGIN)
  @RolesAllowed("admin")
  public void deleteOrigin(@PathParam("name") String name) {
    NotFound.unless(origins.remove(name), UNKNOWN);
  }

  @POST
  @Path("{name}/test")
  @RolesAllowed({"admin", "operator"})
  public Diagnosis testOrigin(
      @PathParam("name") String name, @QueryParam("path") @DefaultValue("") String path) {
    return tester.test(origins.find(name).orElseThrow(() -> new NotFound(UNKNOWN)), path);
  }

  /** The state is null where the origin has not been asked. */
  private OriginJson json(Origin origin, @Nullable OriginState state) {
    OriginLoad load = links.load(origin.name());
    Credentials credentials = origin.upstream().credentials();
    return new OriginJson(
        origin.name(),
        origin.upstream().url().toString(),
        credentials == null ? null : credentials.username(),
        origin.settings(),
        links.lookAhead(origin.name()).seconds(),
        load.budgetBitsPerSecond(),
        load.bitsPerSecond(),
        load.roundTripMillis(),
        load.loss(),
        load.capacityBitsPerSecond(),
        state == null ? null : state.state(),
        state == null ? null : state.downSince(),
        state == null ? null : state.cause());
  }
}
