package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.title.TitleName;
import org.lamina.node.access.AccessRules;
import org.lamina.web.security.ReverseProxies;
import org.lamina.web.watch.BrowserAddresses;

/** The part of a title's page that plays it, and gives its addresses for browsers. */
@Model
public class TitlePreview {
  @Inject private TitlePage page;
  @Inject private ReasonParts reasons;
  @Inject private Addresses addresses;
  @Inject private User user;
  @Inject private HttpServletRequest request;
  @EJB private AccessRules access;

  /** With any secret of the query masked; null if the page has no title or relayed source. */
  public @Nullable BrowserAddresses getAddresses() {
    TitleName name = name();
    return name == null ? null : new BrowserAddresses(addresses.getHttp(), name.toString());
  }

  /** With no host, which a reverse proxy may have changed. Empty if a secret would be needed. */
  public String getFrame() {
    TitleName name = name();
    return name == null || name.maskedPath().contains("=(hidden)")
        ? ""
        : new BrowserAddresses("", signature(name) + name).watch();
  }

  /**
   * With its slash, or empty. Only an administrator gets one, who could change the rules anyway.
   */
  private String signature(TitleName name) {
    var from = new InetSocketAddress(ReverseProxies.fromClient(request).getRemoteAddr(), 0);
    var viewer = new Viewer(from, "").overHttp(request.getHeader("X-Forwarded-For") != null);
    return user.isAdmin()
        ? access.preview(name, viewer).map(segment -> segment + "/").orElse("")
        : "";
  }

  private @Nullable TitleName name() {
    var title = page.getTitle();
    if (title != null) {
      return title.name();
    }
    var source = reasons.getNamed();
    return source == null ? null : new TitleName(source.origin(), source.path());
  }
}
