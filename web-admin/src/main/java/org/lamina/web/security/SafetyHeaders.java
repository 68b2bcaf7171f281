package org.lamina.web.security;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Keeps the console's answers out of frames and browsers' caches, its pages from loading outside
 * assets, and web objects apart from the console.
 */
@WebFilter(
    urlPatterns = "/*",
    asyncSupported = true,
    dispatcherTypes = {DispatcherType.REQUEST, DispatcherType.ERROR})
public class SafetyHeaders extends HttpFilter {
  private static final long serialVersionUID = 1;

  // PrimeFaces starts its widgets from inline scripts, and evaluates those of a partial update.
  private static final String CONTENT_POLICY =
      "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval';"
          + " style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none';"
          + " form-action 'self'; frame-ancestors 'none'";

  // A page gets an origin of its own in the browser, and runs no script, form, pop-up or refresh.
  private static final String WEB_OBJECT_POLICY = "sandbox";

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    boolean webObject = Authentication.isForViewers(request);
    response.setHeader("Content-Security-Policy", webObject ? WEB_OBJECT_POLICY : CONTENT_POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Referrer-Policy", "same-origin");
    // The addresses of Faces resources carry their version.
    if (!webObject && !request.getServletPath().startsWith("/jakarta.faces.resource/")) {
      response.setHeader("Cache-Control", "no-store");
    }
    chain.doFilter(request, response);
  }
}
