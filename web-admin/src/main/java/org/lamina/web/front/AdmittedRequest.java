package org.lamina.web.front;

import jakarta.servlet.http.HttpServletRequest;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.Refusal;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.WebPermit;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.HeaderFields.Field;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;

/**
 * A request that has been let in. Every request passes here before the cache, hit or miss.
 *
 * @param request without what the viewer showed to get in
 * @param restricted whether its origin has rules
 */
record AdmittedRequest(
    WebRequest request, WebPermit permit, boolean restricted, @Nullable String signature) {
  /** With one of these headers, a request from this machine is a proxy's for someone else. */
  private static final List<String> FORWARDING =
      List.of("Forwarded", "X-Forwarded-For", "X-Real-IP");

  private static final Pattern SIGNED =
      Pattern.compile(
          WebName.PREFIX + "(" + Pattern.quote(ViewerCredentials.SIGNED) + "[^/?]*)/(.*)",
          Pattern.DOTALL);

  static AdmittedRequest of(HttpServletRequest request, AccessRules rules)
      throws WebRefusal, Refusal {
    String method = request.getMethod();
    if (!method.equals("GET") && !method.equals("HEAD")) {
      throw new WebRefusal(405, "Web objects take GET and HEAD only");
    }
    // A service worker would run in the console's origin, with its cookies.
    if (request.getHeader("Service-Worker") != null) {
      throw new WebRefusal(403, "A web object cannot be a service worker");
    }
    String query = request.getQueryString();
    String target = request.getRequestURI() + (query == null ? "" : "?" + query);
    Matcher signed = SIGNED.matcher(target);
    String signature = signed.matches() ? signed.group(1) : null;
    WebName name = WebName.parse(signature == null ? target : WebName.PREFIX + signed.group(2));
    String login = request.getHeader("Authorization");
    WebPermit permit =
        rules.admitToWeb(
            name.origin(),
            name.path(),
            new InetSocketAddress(request.getRemoteAddr(), request.getRemotePort()),
            FORWARDING.stream().anyMatch(field -> request.getHeader(field) != null),
            new ViewerCredentials(method, target, signature, login));
    // The login is for this node. Left in, it would keep the response from being stored.
    boolean digest = login != null && login.regionMatches(true, 0, "Digest ", 0, 7);
    HeaderFields fields = digest ? fields(request).without("Authorization") : fields(request);
    return new AdmittedRequest(
        new WebRequest(method, name, fields),
        permit,
        rules.rulesOf(name.origin()).isPresent(),
        signature);
  }

  /** The response's headers: a redirect keeps the signature, and a restricted object is private. */
  HeaderFields forViewer(HeaderFields answer) {
    HeaderFields fields = answer;
    String location = answer.first("Location").orElse("");
    if (signature != null && location.startsWith(WebName.PREFIX)) {
      fields =
          fields.with(
              "Location",
              WebName.PREFIX + signature + "/" + location.substring(WebName.PREFIX.length()));
    }
    if (!restricted) {
      return fields;
    }
    String others =
        fields
            .joined("Cache-Control")
            .replaceAll("(?i)(^|,)\\s*(public|s-maxage=[^,]*)\\s*(?=,|$)", "");
    return fields.with(
        "Cache-Control",
        others.isBlank() ? "private" : "private, " + others.replaceFirst("^[, ]+", ""));
  }

  @Override
  public String toString() {
    return "the admission to " + request.name().origin();
  }

  private static HeaderFields fields(HttpServletRequest request) {
    return new HeaderFields(
        Collections.list(request.getHeaderNames()).stream()
            .flatMap(
                name ->
                    Collections.list(request.getHeaders(name)).stream()
                        .map(value -> new Field(name, value)))
            .toList());
  }
}
