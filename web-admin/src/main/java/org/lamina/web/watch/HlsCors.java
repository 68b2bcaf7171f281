package org.lamina.web.watch;

import jakarta.inject.Inject;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.lamina.web.problem.Problem;

/** Lets the pages of the listed sites, and no others, read /hls and its refusals. */
@WebFilter(urlPatterns = "/hls/*", asyncSupported = true)
public class HlsCors extends HttpFilter {
  private static final long serialVersionUID = 1;

  @Inject private transient Embedding embedding;

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String origin = request.getHeader("Origin");
    boolean listed = origin != null && embedding.current().allows(origin);
    response.setHeader("Vary", "Origin");
    if (listed) {
      response.setHeader("Access-Control-Allow-Origin", origin);
      response.setHeader(
          "Access-Control-Expose-Headers", "Date, Lamina-Cache, Retry-After, WWW-Authenticate");
    }
    if (request.getRequestURI().endsWith(".m3u8") && !isReferredByListedSite(request)) {
      // A video element plays a playlist without asking for CORS.
      response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    }
    if (origin == null || !request.getMethod().equals("OPTIONS")) {
      chain.doFilter(request, response);
    } else if (listed) {
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
      response.setHeader("Access-Control-Allow-Methods", "GET, HEAD");
      response.setHeader("Access-Control-Allow-Headers", "Authorization, Range");
      response.setHeader("Access-Control-Max-Age", "600");
    } else {
      new Problem(
              403,
              "This site may not embed video. An administrator can list it on the console's Policies page")
          .send(response);
    }
  }

  private boolean isReferredByListedSite(HttpServletRequest request) {
    String page = request.getHeader("Referer");
    return page != null && embedding.current().allows(page.replaceFirst("(?<=[^:/])/.*", ""));
  }
}
