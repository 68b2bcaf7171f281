package org.lamina.web.front;

import jakarta.inject.Inject;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.glassfish.grizzly.http.server.Request;
import org.lamina.web.problem.Problem;

/**
 * Lets nobody without a login hold a thread by sending a body slowly. Gives each listener a {@link
 * BodyCollector} at its first request here, and refuses a body that was not collected.
 */
@WebFilter(
    urlPatterns = {"/api/*", "/health/*", "*.xhtml"},
    asyncSupported = true)
public class SlowBodyFilter extends HttpFilter {
  private static final long serialVersionUID = 1;

  @Inject private transient ListenerChains chains;

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Request received = GrizzlySocket.beneath(request);
    chains.install(received.getContext());
    boolean hasBody = received.getRequest().isChunked() || received.getContentLengthLong() > 0;
    if (hasBody && received.getRequest().isExpectContent() && request.getRemoteUser() == null) {
      new Problem(
              413,
              "Without a login, a body may have %d bytes at most, and must not wait for 100 Continue"
                  .formatted(BodyCollector.MAX_BYTES))
          .send(response);
    } else {
      chain.doFilter(request, response);
    }
  }
}
