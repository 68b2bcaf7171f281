package org.lamina.web.api;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.Retention;
import org.lamina.node.settings.FieldType;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.version.Setting;

/** For how long audit rows are kept. The rows themselves are among the reports. */
@Path("audit/retention")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class AuditResource {
  private static final String DAYS = "days";

  @EJB private Retention retention;

  /** Without days, rows are kept for ever. */
  public record RetentionJson(@Nullable Integer days) {}

  @GET
  @Versioned(Setting.RETENTION)
  public RetentionJson getRetention() {
    return new RetentionJson(retention.days());
  }

  @PUT
  @Consumes(MediaType.APPLICATION_JSON)
  @Versioned(Setting.RETENTION)
  public RetentionJson putRetention(InputStream body) throws IOException {
    var form = new Form(JsonFields.read(body));
    for (String field : form.fields().keySet()) {
      if (!field.equals(DAYS)) {
        throw InvalidSetting.unknownField(field, List.of(DAYS));
      }
    }
    Object days = form.value(DAYS, FieldType.LONG);
    retention.keepFor(days == null ? null : days.toString());
    return new RetentionJson(retention.days());
  }
}
