package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.PathSpelling;
import org.lamina.media.title.QuerySecrets;
import org.lamina.node.diagnosis.ReasonsBean;
import org.lamina.node.diagnosis.TitleReasons;

/** Why titles, and sources that are only relayed, are not stored or lose pictures. */
@Path("reasons")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class ReasonsResource {
  @EJB private ReasonsBean reasons;

  @GET
  public Items<TitleReasons> listReasons(
      @QueryParam("origin") @DefaultValue("") String origin,
      @QueryParam("path") @Nullable String path,
      @QueryParam("offset") @DefaultValue("0") String offset,
      @QueryParam("limit") @DefaultValue("100") String limit) {
    int skipped = QueryValues.offset(offset);
    int most = QueryValues.limit(limit);
    List<TitleReasons> all =
        reasons.list(origin).stream()
            .filter(
                title ->
                    path == null
                        || title.path().equals(QuerySecrets.mask(PathSpelling.canonical(path))))
            .toList();
    return new Items<>(all.stream().skip(skipped).limit(most).toList(), all.size());
  }
}
