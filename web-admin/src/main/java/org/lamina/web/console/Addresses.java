package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.web.security.ReverseProxies;

/**
 * Where viewers reach this node: under the name by which the browser did, since it may have
 * several.
 */
@Named
@ApplicationScoped
public class Addresses {
  @Inject private HttpServletRequest request;

  @Inject
  @ConfigProperty(name = "lamina.rtsp.port")
  private int rtspPort;

  public String getRtsp() {
    return "rtsp://" + request.getServerName() + ":" + rtspPort;
  }

  public String getHttp() {
    HttpServletRequest sent = ReverseProxies.fromClient(request);
    return sent.getScheme() + "://" + sent.getServerName() + ":" + sent.getServerPort();
  }

  /** The console's page of a title. */
  public String page(TitleName title) {
    return "/title.xhtml?id=" + CachedTitle.idOf(title);
  }
}
