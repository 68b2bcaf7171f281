package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.node.report.Report;
import org.lamina.node.report.ReportQuery;
import org.lamina.node.report.ReportViews;
import org.lamina.node.report.Reports;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.viewing.HistoryTable;
import org.lamina.web.report.ReportDownload;

/** The reports, as CSV and as pages of JSON. */
@Path("reports")
@RolesAllowed({"admin", "auditor"})
@ApplicationScoped
public class ReportsResource {
  private static final int ROWS_PER_PAGE = 2000;

  @EJB private HistoryTable history;
  @EJB private ReportViews views;

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  public Items<ReportJson> listReports() {
    return Items.all(Reports.ALL, ReportJson::of);
  }

  @GET
  @Path("{name}")
  @Produces(MediaType.APPLICATION_JSON)
  public ReportJson.RowsJson getReportPage(
      @PathParam("name") String name,
      @QueryParam("after") @DefaultValue("") String after,
      @QueryParam("limit") @DefaultValue("100") String limit,
      @Context UriInfo address) {
    ReportQuery query = select(name, address, List.of("after", "limit")).after(after);
    return ReportJson.page(query, views.page(query, QueryValues.limit(limit)));
  }

  @GET
  @Path("{name}.csv")
  @Produces(ReportDownload.MEDIA_TYPE)
  public Response downloadReport(@PathParam("name") String name, @Context UriInfo address) {
    var download = new ReportDownload(views, select(name, address, List.of()), false);
    return Response.ok((StreamingOutput) download::write)
        .header("Content-Disposition", download.disposition())
        .build();
  }

  /** An empty parameter counts as a missing one. */
  @GET
  @Path("history.csv")
  @Produces("text/csv;charset=UTF-8")
  public StreamingOutput getHistory(
      @QueryParam("origin") @DefaultValue("") String origin,
      @QueryParam("since") @DefaultValue("") String since) {
    return new HistoryDownload(
        mark -> history.after(mark, origin.isEmpty() ? null : origin, ROWS_PER_PAGE),
        since.isEmpty() ? Instant.EPOCH : QueryValues.instant("since", since));
  }

  private static ReportQuery select(String name, UriInfo address, List<String> otherParameters) {
    Report report =
        Reports.named(name)
            .orElseThrow(
                () -> new NotFound("No report has this name; GET /api/v1/reports lists them"));
    Map<String, String> filters = new HashMap<>();
    address
        .getQueryParameters()
        .forEach(
            (parameter, values) -> {
              if (values.size() > 1) {
                throw new InvalidSetting(parameter + " is given twice");
              }
              filters.put(parameter, values.get(0));
            });
    otherParameters.forEach(filters::remove);
    return ReportQuery.of(report, filters);
  }
}
