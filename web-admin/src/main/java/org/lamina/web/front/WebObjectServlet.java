package org.lamina.web.front;

import static java.util.concurrent.CompletableFuture.failedFuture;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.lamina.node.access.AccessRules;
import org.lamina.node.webcache.WebBean;
import org.lamina.node.webcache.fetch.FutureSteps;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.serve.WebResponse;

/** Passes the requests that the access rules let in to the web cache. */
@WebServlet(urlPatterns = "/web/*", asyncSupported = true)
public class WebObjectServlet extends HttpServlet {
  private static final long serialVersionUID = 1;

  @EJB private transient WebBean objects;
  @EJB private transient AccessRules access;
  @Inject private transient HttpDelivery delivery;

  private transient Function<WebRequest, CompletableFuture<WebResponse>> cache;

  @PostConstruct
  void start() {
    cache = objects.answers();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response) {
    delivery.serve(request, response, () -> answer(AdmittedRequest.of(request, access)));
  }

  private CompletableFuture<ViewerResponse> answer(AdmittedRequest admitted) {
    return FutureSteps.recover(
        cache.apply(admitted.request()).thenApply(admitted::respond),
        WebRefusal.class,
        refusal -> {
          if (refusal.getCause() != null) {
            admitted.warn("failed", refusal.getCause());
          }
          return failedFuture(refusal);
        });
  }
}
