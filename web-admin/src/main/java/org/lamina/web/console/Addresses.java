package org.lamina.web.console;

/** Where viewers reach this node: under the name by which the browser did, since it may have several. */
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
    return request.getScheme() + "://" + request.getServerName() + ":" + request.getServerPort();
  }

  /** The console's page of a title. */
  public String page(TitleName title) {
    return "/title.xhtml?id=" + CachedTitle.idOf(title);
  }
}
