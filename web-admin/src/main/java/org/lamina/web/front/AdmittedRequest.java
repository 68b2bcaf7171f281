package org.lamina.web.front;

import java.util.Map;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.glassfish.grizzly.http.util.MimeHeaders;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.Refusal;
import org.lamina.node.access.WebGate;
import org.lamina.node.access.WebPermit;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.HeaderFields.Field;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.serve.WebResponse;

/**
 * A request that has been let in. Every request passes here before the cache, hit or miss.
 *
 * @param request without what the viewer showed to get in
 * @param restricted whether its origin has rules
 */
record AdmittedRequest(
    WebRequest request, WebPermit permit, boolean restricted, @Nullable String signature) {
  private static final Logger LOG = Logger.getLogger(AdmittedRequest.class.getName());
  private static final Pattern MEDIA = Pattern.compile("(?i)(video|audio)/[\\w.-]+ *(;[^,]*)?");

  static AdmittedRequest of(HttpRequestPacket request, WebGate gate) throws WebRefusal, Refusal {
    ViewerRequest asked = ViewerRequest.of(request, WebName.PREFIX);
    if (!asked.isGetOrHead()) {
      throw new WebRefusal(405, "Web objects take GET and HEAD only");
    }
    // A service worker would run in the console's origin, with its cookies.
    if (request.getHeader("Service-Worker") != null) {
      throw new WebRefusal(403, "A web object cannot be a service worker");
    }
    WebName name = WebName.parse(asked.target());
    ViewerCredentials proof = asked.credentials();
    WebPermit permit =
        gate.admit(name.origin(), name.path(), asked.from(), asked.forwarded(), proof);
    String login = proof.authorization();
    // The login is for this node. Left in, it would keep the response from being stored.
    boolean digest = login != null && login.regionMatches(true, 0, "Digest ", 0, 7);
    HeaderFields fields = digest ? fields(request).without("Authorization") : fields(request);
    return new AdmittedRequest(
        new WebRequest(proof.method(), name, fields),
        permit,
        gate.isRestricted(name.origin()),
        proof.signature());
  }

  /** The cache's answer, as this viewer gets it. */
  ViewerResponse respond(WebResponse answer) {
    HeaderFields fields = forViewer(answer.fields());
    if (answer.status() == 401) {
      // Any other scheme would have the browser ask for a password in the node's name.
      fields = fields.with("WWW-Authenticate", "Bearer");
    }
    if (MEDIA.matcher(fields.joined("Content-Type")).matches()) {
      // The player that Chromium puts around such a file cannot load it from another origin.
      fields = fields.with("Content-Security-Policy", "sandbox allow-same-origin");
    }
    return new ViewerResponse(
        answer.status(),
        fields.lines().stream().map(line -> Map.entry(line.name(), line.value())).toList(),
        new PermittedBody(answer.body(), this));
  }

  /** Logs the object's path without its query, which may hold a token. */
  void warn(String what, Object cause) {
    String path = request.name().path().split("\\?", 2)[0];
    String line =
        "The web object %s/%s %s: %s".formatted(request.name().origin(), path, what, cause);
    LOG.warning(line.replaceAll("\\p{Cc}", "?"));
  }

  /** A redirect keeps the signature, and a restricted object is private. */
  private HeaderFields forViewer(HeaderFields answer) {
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

  private static HeaderFields fields(HttpRequestPacket request) {
    MimeHeaders lines = request.getHeaders();
    return new HeaderFields(
        IntStream.range(0, lines.size())
            .mapToObj(i -> new Field(lines.getName(i).toString(), lines.getValue(i).toString()))
            .toList());
  }
}
