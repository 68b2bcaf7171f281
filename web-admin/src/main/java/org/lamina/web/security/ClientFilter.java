package org.lamina.web.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Shows all later filters and servlets the client behind a trusted reverse proxy. It is declared in
 * web.xml, which puts it first.
 */
public class ClientFilter extends HttpFilter {
  private static final long serialVersionUID = 1;

  /** A wrong setting fails the deployment. */
  @Override
  public void init() {
    ReverseProxies.ofNode();
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    chain.doFilter(ReverseProxies.fromClient(request), response);
  }
}
