package org.lamina.web.audit;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import org.lamina.node.audit.Actor;

/** Has whatever a request changes recorded under its user and address. */
@WebFilter(urlPatterns = "/*", asyncSupported = true)
public class Attribution extends HttpFilter {
  private static final long serialVersionUID = 1;

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String user = Objects.requireNonNullElse(request.getRemoteUser(), "(nobody)");
    Actor.Turn turn = new Actor(user, request.getRemoteAddr()).begin();
    try {
      chain.doFilter(request, response);
    } finally {
      turn.end();
    }
  }
}
