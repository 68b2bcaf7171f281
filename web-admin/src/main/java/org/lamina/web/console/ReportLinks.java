package org.lamina.web.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import java.net.URLEncoder;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.title.TitleName;

/** The addresses of a title's or a viewer's rows in the report of viewings. */
@Named
@ApplicationScoped
public class ReportLinks {
  private static final String VIEWINGS = "/reports.xhtml?report=viewings";

  public String ofTitle(TitleName title) {
    return ofPath(title.origin(), title.maskedPath());
  }

  /** By its account, or else by its address. */
  public String ofViewer(Viewer viewer) {
    String account = viewer.account();
    return account == null
        ? where("address", viewer.address().getAddress().getHostAddress())
        : where("account", account);
  }

  static String ofPath(String origin, String path) {
    return where("origin", origin) + parameter("path", path);
  }

  static String where(String filter, String value) {
    return VIEWINGS + parameter(filter, value);
  }

  static String parameter(String name, String value) {
    return value.isEmpty() ? "" : "&" + name + "=" + URLEncoder.encode(value, UTF_8);
  }
}
