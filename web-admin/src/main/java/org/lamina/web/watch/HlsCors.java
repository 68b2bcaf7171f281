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
    if (origin != null && !listed && !isOwn(origin, request)) {
      // The browser would hide the answer from the page, but a viewing would have begun.
      new Problem(
              403,
              "This site may not embed video. An administrator can list it on the console's Policies page")
          .send(response);
    } else if (listed && request.getMethod().equals("OPTIONS")) {
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
      response.setHeader("Access-Control-Allow-Methods", "GET, HEAD");
      response.setHeader("Access-Control-Allow-Headers", "Authorization, Range");
      response.setHeader("Access-Control-Max-Age", "600");
    } else {
      chain.doFilter(request, response);
    }
  }

  private static boolean isOwn(String origin, HttpServletRequest request) {
    return "same-origin".equals(request.getHeader("Sec-Fetch-Site"))
        || origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader("Host"));
  }

  private boolean isReferredByListedSite(HttpServletRequest request) {
    String page = request.getHeader("Referer");
    return page != null && embedding.current().allows(page.replaceFirst("(?<=[^:/])/.*", ""));
  }
}
