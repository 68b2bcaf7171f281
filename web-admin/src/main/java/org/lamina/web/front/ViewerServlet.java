package org.lamina.web.front;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.glassfish.grizzly.http.server.Request;
import org.lamina.node.access.AccessRules;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.webcache.WebBean;
import org.lamina.web.watch.Embedding;

/**
 * Sets up {@link ViewerRoutes}, and gives them the requests that no {@link ViewerFilter} has taken:
 * a listener's first, and those with another method, a body or an odd path.
 */
@WebServlet(
    urlPatterns = {"/hls/*", "/web/*"},
    asyncSupported = true)
public class ViewerServlet extends HttpServlet {
  private static final long serialVersionUID = 1;

  @EJB private transient CacheBean video;
  @EJB private transient WebBean objects;
  @EJB private transient AccessRules access;
  @Inject private transient Embedding embedding;
  @Inject private transient ListenerChains chains;
  @Resource private transient ManagedThreadFactory threads;

  private transient HttpDelivery delivery;
  private transient ViewerRoutes routes;

  @PostConstruct
  void start() {
    var hls = new HlsRoute(video.hls(), new HlsCors(embedding.reader()));
    var web = new WebRoute(objects.answers(), access.webGate());
    delivery = new HttpDelivery(threads);
    routes = new ViewerRoutes(hls, web, delivery);
    chains.use(Optional.of(routes));
  }

  @Override
  public void destroy() {
    chains.use(Optional.empty());
    delivery.close();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response) {
    Request received = GrizzlySocket.beneath(request);
    chains.install(received.getContext());
    var socket = new GrizzlySocket(received.getContext(), received.getRequest());
    socket.endAfter(routes.serve(request.getServletPath(), received.getRequest(), socket), request);
  }
}
