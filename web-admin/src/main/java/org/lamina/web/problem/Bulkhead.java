package org.lamina.web.problem;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.ejb.EJB;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.logging.Logger;
import org.lamina.node.database.Database;

/**
 * Keeps the console and the API from holding all of the server's HTTP threads while they wait,
 * since health checks and web objects need those threads too.
 */
@WebFilter(
    urlPatterns = {"/api/*", "*.xhtml"},
    asyncSupported = true)
public class Bulkhead extends HttpFilter {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = Logger.getLogger(Bulkhead.class.getName());

  /** Of the server's 32 threads. */
  private static final int AT_ONCE = 24;

  /** Further requests wait their turn, unless no request has begun for so long. */
  private static final long STUCK_NANOS = SECONDS.toNanos(8);

  private final Semaphore permits = new Semaphore(AT_ONCE, true);
  private volatile long lastAdmitted = System.nanoTime();

  @EJB private transient Database database;

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!awaitPermit()) {
      Problem problem =
          database.isLate()
              ? Problem.DATABASE
              : new Problem(503, "Too many requests to the console and the API are waiting");
      LOG.warning(() -> "Refused a request with 503: " + problem.detail());
      response.setHeader("Retry-After", "5");
      ErrorPage.show(problem, request, response);
      return;
    }
    try {
      chain.doFilter(request, response);
    } finally {
      permits.release();
    }
  }

  private boolean awaitPermit() {
    try {
      for (long wait = 0; !permits.tryAcquire(wait, MILLISECONDS); wait = 100) {
        if (database.isLate() || System.nanoTime() - lastAdmitted > STUCK_NANOS) {
          return false;
        }
      }
      lastAdmitted = System.nanoTime();
      return true;
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
