package org.lamina.web.front;

import java.util.Optional;
import java.util.function.Supplier;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.glassfish.grizzly.http.HttpResponsePacket;
import org.lamina.node.policy.EmbeddingSites;
import org.lamina.web.problem.Problem;

/** Lets the pages of the listed sites, and no others, read /hls and its refusals. */
record HlsCors(Supplier<EmbeddingSites> sites) {
  /** Sets the response's fields. Returns the answer, if the request is to go no further. */
  Optional<ViewerResponse> screen(HttpRequestPacket request) {
    HttpResponsePacket response = request.getResponse();
    String origin = request.getHeader("Origin");
    boolean listed = origin != null && sites.get().allows(origin);
    response.setHeader("Vary", "Origin");
    if (listed) {
      response.setHeader("Access-Control-Allow-Origin", origin);
      response.setHeader(
          "Access-Control-Expose-Headers", "Date, Lamina-Cache, Retry-After, WWW-Authenticate");
    }
    boolean ownOnly = request.getRequestURI().endsWith(".m3u8") && !isReferredByListedSite(request);
    if (ownOnly) {
      // A video element plays a playlist without asking for CORS.
      response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    }
    if (origin == null
        ? ownOnly && isForeignElement(request)
        : !listed && !isOwn(origin, request)) {
      // The browser would hide the answer from the page, but a viewing would have begun.
      return Optional.of(
          ViewerResponse.of(
              new Problem(
                  403,
                  "This site may not embed video. An administrator can list it on the console's Policies page")));
    }
    if (listed && request.getMethod().getMethodString().equals("OPTIONS")) {
      return Optional.of(
          ViewerResponse.noContent()
              .with("Access-Control-Allow-Methods", "GET, HEAD")
              .with("Access-Control-Allow-Headers", "Authorization, Range")
              .with("Access-Control-Max-Age", "600"));
    }
    return Optional.empty();
  }

  /** An element such as {@code img} or {@code video} sends no Origin. */
  private static boolean isForeignElement(HttpRequestPacket request) {
    String site = request.getHeader("Sec-Fetch-Site");
    return ("cross-site".equals(site) || "same-site".equals(site))
        && "no-cors".equals(request.getHeader("Sec-Fetch-Mode"));
  }

  private static boolean isOwn(String origin, HttpRequestPacket request) {
    return "same-origin".equals(request.getHeader("Sec-Fetch-Site"))
        || origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader("Host"));
  }

  private boolean isReferredByListedSite(HttpRequestPacket request) {
    String page = request.getHeader("Referer");
    return page != null && sites.get().allows(page.replaceFirst("(?<=[^:/])/.*", ""));
  }
}
