package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.UUID;
import org.lamina.node.pin.SetAsideBean;
import org.lamina.node.planner.snapshot.SetAside;

/** The old versions of pinned titles. */
@Path("set-aside")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class SetAsideResource {
  @EJB private SetAsideBean setAsides;

  /** An old version of a pinned title, which is on disk and not served. */
  public record SetAsideJson(
      UUID id,
      UUID title,
      String origin,
      String path,
      String member,
      double durationSeconds,
      long bytes,
      String since,
      String cause) {
    static SetAsideJson of(SetAside version) {
      return new SetAsideJson(
          version.edition(),
          version.title(),
          version.name().origin(),
          version.name().maskedPath(),
          version.member(),
          version.duration().seconds(),
          version.bytes(),
          version.since().toString(),
          version.cause());
    }
  }

  @GET
  @RolesAllowed({"admin", "operator", "auditor"})
  public Items<SetAsideJson> listSetAsideVersions(
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    List<SetAside> all = setAsides.list();
    return new Items<>(
        all.stream()
            .skip(QueryValues.offset(offset))
            .limit(QueryValues.limit(limit))
            .map(SetAsideJson::of)
            .toList(),
        all.size());
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed({"admin", "operator"})
  public void deleteSetAsideVersion(@PathParam("id") String id) {
    NotFound.unless(
        QueryValues.id(id).map(setAsides::delete).orElse(false),
        "Nothing that is set aside has this id");
  }
}
