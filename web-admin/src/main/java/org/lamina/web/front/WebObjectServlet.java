package org.lamina.web.front;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import org.lamina.media.Refusal;
import org.lamina.node.access.AccessRules;
import org.lamina.node.webcache.WebBean;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.web.problem.Problem;

/**
 * Hands requests for web objects to threads of their own, so that they never hold up the console.
 */
@WebServlet(urlPatterns = "/web/*", asyncSupported = true)
public class WebObjectServlet extends HttpServlet {
  private static final long serialVersionUID = 1;

  /** Each response holds up to three slices and a few chunks on the heap, under 1 MB. */
  private static final int AT_ONCE = 256;

  private static final int WAITING = 2000;

  @EJB private transient WebBean objects;
  @EJB private transient AccessRules access;
  @Resource private transient ManagedThreadFactory threads;

  private transient ThreadPoolExecutor senders;

  @PostConstruct
  void start() {
    senders =
        new ThreadPoolExecutor(
            AT_ONCE, AT_ONCE, 10, SECONDS, new LinkedBlockingQueue<>(WAITING), threads);
    senders.allowCoreThreadTimeOut(true);
  }

  @Override
  public void destroy() {
    senders.shutdownNow();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    AdmittedRequest admitted;
    try {
      admitted = AdmittedRequest.of(request, access);
    } catch (Refusal refusal) {
      refusal.howToLogIn().ifPresent(how -> response.setHeader("WWW-Authenticate", how));
      int status = refusal.kind() == Refusal.Kind.LOGIN_NEEDED ? 401 : 403;
      refuse(new Problem(status, refusal.getMessage()), response);
      return;
    } catch (WebRefusal refusal) {
      refuse(new Problem(refusal.status(), String.valueOf(refusal.getMessage())), response);
      return;
    }
    var socket = new BlockingSocket(request);
    AsyncContext async = request.startAsync();
    async.setTimeout(0);
    var sender = new ResponseSender(objects, admitted, response, async, socket);
    try {
      senders.execute(sender);
    } catch (RejectedExecutionException e) {
      response.setHeader("Retry-After", "5");
      sender.refuse(new Problem(503, "Too many requests for web objects are waiting"));
    }
  }

  static void refuse(Problem problem, HttpServletResponse response) throws IOException {
    response.setHeader("Cache-Control", "no-store");
    if (problem.status() == 405) {
      response.setHeader("Allow", "GET, HEAD");
    }
    problem.send(response);
  }
}
