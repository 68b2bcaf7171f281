package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.inject.Model;
import jakarta.faces.context.ExternalContext;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.Report;
import org.lamina.node.report.ReportColumn;
import org.lamina.node.report.ReportFilter;
import org.lamina.node.report.ReportQuery;
import org.lamina.node.report.ReportTotal;
import org.lamina.node.report.ReportViews;
import org.lamina.node.report.Reports;
import org.lamina.node.report.RowPage;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.report.ReportDownload;

/** The report that the pages Reports and Audit show. All that is chosen is in the address. */
@Model
public class ReportPage {
  private static final Logger LOG = Logger.getLogger(ReportPage.class.getName());
  private static final int ROWS = 50;
  private static final List<Report> AUDIT = List.of(Reports.ADMIN_AUDIT, Reports.REFUSED_ATTEMPTS);

  @EJB private ReportViews views;
  @Inject private HttpServletRequest request;
  @Inject private UserZone zone;

  private final Map<String, String> filters = new LinkedHashMap<>();
  private Report report;
  private @Nullable RowPage rows;
  private @Nullable List<ReportField> fields;
  private @Nullable ReportTotal total;
  private String problem = "";

  @PostConstruct
  void choose() {
    report = Reports.named(parameter("report")).orElse(getChoices().get(0));
    ReportQuery.parameters(report).forEach(name -> filters.put(name, parameter(name).strip()));
    filters.remove(ReportQuery.ZONE);
  }

  /** Runs before the page is written, and answers with a download instead if that is asked for. */
  public void prepare() throws IOException {
    fields = null;
    rows = null; // Rows that were read before an action lack the action's record.
    if (parameter("download").isEmpty()) {
      return;
    }
    ReportDownload download;
    try {
      download = new ReportDownload(views, query(), true);
    } catch (InvalidSetting | EJBException failure) {
      explain(failure);
      return;
    }
    FacesContext faces = FacesContext.getCurrentInstance();
    ExternalContext response = faces.getExternalContext();
    faces.responseComplete();
    response.setResponseContentType(ReportDownload.MEDIA_TYPE);
    response.setResponseHeader("Content-Disposition", download.disposition());
    download.write(response.getResponseOutputStream());
  }

  public List<Report> getChoices() {
    return getAddress().equals("/audit.xhtml")
        ? AUDIT
        : Reports.ALL.stream().filter(each -> !AUDIT.contains(each)).toList();
  }

  public Report getReport() {
    return report;
  }

  /** The form's fields. One for an exact name appears only if the address has set it. */
  public List<ReportField> getFields() {
    if (fields == null) {
      fields = new ArrayList<>();
      if (report.period() != null) {
        fields.add(ReportField.day(ReportQuery.SINCE, filter(ReportQuery.SINCE)));
        fields.add(ReportField.day(ReportQuery.UNTIL, filter(ReportQuery.UNTIL)));
      }
      fields.add(ReportField.search(filter(ReportQuery.SEARCH)));
      for (ReportFilter filter : report.filters()) {
        String value = filter(filter.parameter());
        if (filter.isChoice()) {
          fields.add(ReportField.choice(filter, value, choices(filter)));
        } else if (!value.isEmpty()) {
          fields.add(ReportField.exact(filter, value));
        }
      }
    }
    return fields;
  }

  /**
   * The totals of all matching rows, by heading. Adding up a whole table is slow, so only a
   * filtered report or one of daily sums has them.
   */
  public List<Map.Entry<String, String>> getTotals() {
    rows();
    if (total == null) {
      return List.of();
    }
    var sums = new ReportLine(report, total.sums(), zone.getId());
    return Stream.concat(
            Stream.of(
                Map.entry(
                    report.equals(Reports.VIEWINGS) ? "Viewings" : "Rows",
                    String.format(Locale.ROOT, "%,d", total.rows()))),
            getColumns().stream().map(column -> Map.entry(column.heading(), sums.text(column))))
        .filter(sum -> !sum.getValue().isEmpty())
        .toList();
  }

  public boolean isFiltered() {
    return filters.values().stream().anyMatch(value -> !value.isEmpty());
  }

  public List<ReportColumn> getColumns() {
    return report.columns().stream().filter(column -> !column.heading().isEmpty()).toList();
  }

  public List<ReportLine> getLines() {
    return rows().rows().stream().map(row -> new ReportLine(report, row, zone.getId())).toList();
  }

  /** Why there is nothing to show; empty if all is well. */
  public String getProblem() {
    rows();
    return problem;
  }

  public String getAddress() {
    return request.getServletPath();
  }

  public boolean isFirst() {
    return parameter("after").isEmpty();
  }

  public String getFirstAddress() {
    var address = new StringBuilder(getAddress() + "?report=" + report.name());
    filters.forEach((name, value) -> address.append(ReportLinks.parameter(name, value)));
    return address.toString();
  }

  /** Empty on the last page. */
  public String getNextAddress() {
    String next = rows().next();
    return next == null ? "" : getFirstAddress() + "&after=" + next;
  }

  private RowPage rows() {
    if (rows == null) {
      rows = new RowPage(List.of(), null);
      try {
        rows = views.page(query().after(parameter("after")), ROWS);
        if (!rows.rows().isEmpty() && (isFiltered() || report.period() == ChronoUnit.DAYS)) {
          total = views.total(query());
        }
      } catch (InvalidSetting | EJBException failure) {
        explain(failure);
      }
    }
    return rows;
  }

  private ReportQuery query() {
    Map<String, String> all = new LinkedHashMap<>(filters);
    all.put(ReportQuery.ZONE, zone.getId().getId());
    return ReportQuery.of(report, all);
  }

  private List<String> choices(ReportFilter filter) {
    try {
      return getProblem().isEmpty() ? views.choices(filter) : List.of();
    } catch (EJBException failure) {
      explain(failure);
      return List.of();
    }
  }

  private String filter(String name) {
    return filters.getOrDefault(name, "");
  }

  private void explain(RuntimeException failure) {
    if (failure instanceof InvalidSetting) {
      problem = ReportField.refusal(String.valueOf(failure.getMessage()));
    } else {
      LOG.log(Level.SEVERE, "A report could not be read", failure);
      problem =
          "The report cannot be read. The database may be down; the node's log has the cause.";
    }
  }

  private String parameter(String name) {
    return Objects.requireNonNullElse(request.getParameter(name), "");
  }
}
