package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.Retention;
import org.lamina.web.version.Setting;

/** For how long audit rows are kept. The rows themselves are among the reports. */
@Path("audit/retention")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class AuditResource {

  @EJB private Retention retention;

  /** The setting, as it is shown and as it is put. */
  public record RetentionJson(
      @Schema(description = "Left out, audit rows are kept for ever") @Nullable Integer days) {}

  @GET
  @Versioned(Setting.RETENTION)
  @RolesAllowed({"admin", "auditor"})
  public RetentionJson getRetention() {
    return new RetentionJson(retention.days());
  }

  @PUT
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.RETENTION)
  @RolesAllowed("admin")
  public RetentionJson putRetention(RetentionJson body) {
    retention.keepFor(body.days() == null ? null : body.days().toString());
    return new RetentionJson(retention.days());
  }
}
