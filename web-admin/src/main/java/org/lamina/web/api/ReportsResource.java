package org.lamina.web.api;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.StreamingOutput;
import java.time.Instant;
import org.lamina.node.table.HistoryTable;

/** The reports, as CSV. */
@Path("reports")
@ApplicationScoped
public class ReportsResource {
  private static final int ROWS_PER_PAGE = 2000;

  @EJB private HistoryTable history;

  /** An empty parameter counts as a missing one. */
  @GET
  @Path("history.csv")
  @Produces("text/csv;charset=UTF-8")
  public StreamingOutput getHistory(
      @QueryParam("origin") @DefaultValue("") String origin,
      @QueryParam("since") @DefaultValue("") String since) {
    return new HistoryCsv(
        mark -> history.after(mark, origin.isEmpty() ? null : origin, ROWS_PER_PAGE),
        since.isEmpty() ? Instant.EPOCH : Parameters.instant("since", since));
  }
}
