package org.lamina.web.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.ExternalContext;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.Column;
import org.lamina.node.report.Report;
import org.lamina.node.report.ReportViews;
import org.lamina.node.report.Reports;
import org.lamina.node.report.Selection;
import org.lamina.node.report.Sheet;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.report.Download;

/** The report that the pages Reports and Audit show. All that is chosen is in the address. */
@Named
@RequestScoped
public class ReportPage {
  private static final Logger LOG = Logger.getLogger(ReportPage.class.getName());
  private static final int ROWS = 50;
  private static final List<Report> AUDIT = List.of(Reports.ADMIN_AUDIT, Reports.REFUSED_ATTEMPTS);

  @EJB private ReportViews views;
  @Inject private HttpServletRequest request;

  private final Map<String, String> filters = new LinkedHashMap<>();
  private Report report;
  private @Nullable Sheet sheet;
  private String problem = "";

  @PostConstruct
  void choose() {
    report = Reports.named(parameter("report")).orElse(getChoices().get(0));
    Selection.parameters(report).forEach(name -> filters.put(name, parameter(name).strip()));
  }

  /** Runs before the page is written, and answers with a download instead if that is asked for. */
  public void prepare() throws IOException {
    sheet = null; // one that was read before an action lacks the action's record
    if (parameter("download").isEmpty()) {
      return;
    }
    Download download;
    try {
      download = new Download(views, Selection.of(report, filters));
    } catch (InvalidSetting | EJBException failure) {
      explain(failure);
      return;
    }
    FacesContext faces = FacesContext.getCurrentInstance();
    ExternalContext response = faces.getExternalContext();
    faces.responseComplete();
    response.setResponseContentType(Download.MEDIA_TYPE);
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

  public Map<String, String> getFilters() {
    return filters;
  }

  public boolean isFiltered() {
    return filters.values().stream().anyMatch(value -> !value.isEmpty());
  }

  public List<Column> getColumns() {
    return report.columns().stream().filter(column -> !column.heading().isEmpty()).toList();
  }

  public List<ReportLine> getLines() {
    return sheet().rows().stream().map(row -> new ReportLine(report, row)).toList();
  }

  /** Why there is nothing to show; empty if all is well. */
  public String getProblem() {
    sheet();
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
    filters.forEach(
        (name, value) -> {
          if (!value.isEmpty()) {
            address.append('&').append(name).append('=').append(URLEncoder.encode(value, UTF_8));
          }
        });
    return address.toString();
  }

  /** Empty on the last page. */
  public String getNextAddress() {
    String next = sheet().next();
    return next == null ? "" : getFirstAddress() + "&after=" + next;
  }

  private Sheet sheet() {
    if (sheet == null) {
      sheet = new Sheet(List.of(), null);
      try {
        sheet = views.page(Selection.of(report, filters).after(parameter("after")), ROWS);
      } catch (InvalidSetting | EJBException failure) {
        explain(failure);
      }
    }
    return sheet;
  }

  private void explain(RuntimeException failure) {
    if (failure instanceof InvalidSetting) {
      problem = String.valueOf(failure.getMessage());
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
