package org.lamina.web.security;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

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

  private static final String HEADER = "Content-Security-Policy";

  // Scripts fall under default-src until PrimeFaces names a page's nonce.
  private static final String CONTENT_POLICY =
      "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:;"
          + " object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  // A page gets an origin of its own in the browser, and runs no script, form, pop-up or refresh.
  private static final String WEB_OBJECT_POLICY = "sandbox";
  // In a sandbox, a playlist that is opened by its address could not fetch its own parts.
  private static final String HLS_POLICY = "script-src 'none'; frame-ancestors 'none'";
  private static final Map<String, String> MEDIA_POLICIES =
      Map.of("/web", WEB_OBJECT_POLICY, "/hls", HLS_POLICY);

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String path = request.getServletPath();
    of(path).forEach(response::setHeader);
    boolean page = path.endsWith(".xhtml");
    chain.doFilter(request, page ? new OnePolicy(response) : response);
  }

  /** The headers of the answers of the servlet at a path. */
  public static Map<String, String> of(String path) {
    String media = MEDIA_POLICIES.get(path);
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put(HEADER, media != null ? media : CONTENT_POLICY);
    headers.put("X-Content-Type-Options", "nosniff");
    headers.put("Referrer-Policy", "same-origin");
    // The addresses of WebJars and of Faces resources carry their version.
    if (path.startsWith("/webjars/")) {
      headers.put("Cache-Control", "max-age=31536000, immutable");
    } else if (media == null && !path.startsWith("/jakarta.faces.resource/")) {
      headers.put("Cache-Control", "no-store");
    }
    return headers;
  }

  /** Joins PrimeFaces' script-src to the rest. Of two headers a browser would enforce both. */
  private static final class OnePolicy extends HttpServletResponseWrapper {
    OnePolicy(HttpServletResponse response) {
      super(response);
    }

    @Override
    public void addHeader(String name, String value) {
      if (name.equalsIgnoreCase(HEADER)) {
        setHeader(HEADER, CONTENT_POLICY + "; " + value);
      } else {
        super.addHeader(name, value);
      }
    }
  }
}
