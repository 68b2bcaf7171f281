package org.lamina.node.webcache.rules;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The fields that may cross the node. Web objects share their host with the console, so what a
 * browser sends to that host is not for an origin, and what an origin says of its host is not true
 * of this one.
 */
public final class ForwardedFields {
  /** RFC 9110, 7.6.1, and RFC 9111, 3.1. */
  private static final Pattern HOP_BY_HOP =
      Pattern.compile("connection|keep-alive|te|trailer|transfer-encoding|upgrade|proxy-.*");

  /** The last group would let a viewer choose another host, path or method at some origins. */
  private static final Pattern NOT_FOR_ORIGINS =
      Pattern.compile(
          "cookie2?|authorization|referer|host|expect|content-.*|http2-settings"
              + "|range|if-range|if-none-match|if-modified-since"
              + "|forwarded|x-(forwarded|original|rewrite|http-method|method|real|host).*");

  /**
   * The harmless headers. It is an allow list, because browsers keep gaining fields that act on a
   * whole host.
   */
  private static final Set<String> FOR_VIEWERS =
      Set.of(
          "accept-ranges",
          "access-control-allow-origin",
          "access-control-expose-headers",
          "age",
          "allow",
          "cache-control",
          "cache-status",
          "content-digest",
          "content-disposition",
          "content-encoding",
          "content-language",
          "content-length",
          "content-location",
          "content-range",
          "content-type",
          "cross-origin-resource-policy",
          "date",
          "etag",
          "expires",
          "last-modified",
          "location",
          "pragma",
          "repr-digest",
          "retry-after",
          "timing-allow-origin",
          "vary",
          "via");

  /** Private fields pass, save those that command a browser or a proxy in front of the node. */
  private static final Pattern PRIVATE =
      Pattern.compile(
          "x-(?!accel-|.*send-?file|reproxy-|litespeed-|content-|webkit-csp|xss-|permitted-).*");

  /**
   * What browsers, players and proxies send by themselves, to negotiate, to revalidate or to trace.
   * It is an allow list, because a credential can have any name.
   */
  private static final Pattern NO_CREDENTIAL =
      Pattern.compile(
          "accept(-.*)?|user-agent|cache-control|pragma|if-.*|via|origin|from|date|max-forwards|dnt|priority|purpose|save-data"
              + "|upgrade-insecure-requests|sec-(fetch-.*|ch-.*|gpc|purpose)|icy-metadata|cmcd-.*|getcontentfeatures\\.dlna\\.org"
              + "|cdn-loop|traceparent|tracestate|x-(playback-session-id|requested-with|request-id|correlation-id|amzn-trace-id)");

  private ForwardedFields() {}

  /** The names of a viewer's fields that reach the origin and may be a credential there. */
  static List<String> possibleCredentials(HeaderFields request) {
    return toOrigin(request, true).lines().stream()
        .map(HeaderFields.Field::key)
        .filter(name -> !NO_CREDENTIAL.matcher(name).matches())
        .toList();
  }

  /**
   * A viewer's fields for the origin, without its range and the conditions that the cache deals
   * with. Of credentials only a bearer token passes: any other may be a login of this node.
   *
   * @param registered whether the node has credentials of its own for the origin
   */
  public static HeaderFields toOrigin(HeaderFields request, boolean registered) {
    // Some servers read an underscore in a name as a hyphen.
    HeaderFields passed =
        endToEnd(request).only(name -> !NOT_FOR_ORIGINS.matcher(name.replace('_', '-')).matches());
    return request
        .first("Authorization")
        .filter(value -> !registered && value.regionMatches(true, 0, "Bearer ", 0, 7))
        .map(token -> passed.with("Authorization", token))
        .orElse(passed);
  }

  /** An origin's fields as the cache keeps them. */
  public static HeaderFields fromOrigin(HeaderFields response) {
    return endToEnd(response).without("Set-Cookie", "Set-Cookie2");
  }

  public static HeaderFields toViewer(HeaderFields response, WebName name, URI origin) {
    HeaderFields passed =
        response.only(field -> FOR_VIEWERS.contains(field) || PRIVATE.matcher(field).matches());
    for (String field : List.of("Location", "Content-Location")) {
      Optional<String> address =
          passed.first(field).flatMap(value -> Locations.forViewer(value, name, origin));
      passed = address.isPresent() ? passed.with(field, address.get()) : passed.without(field);
    }
    return passed.has("Access-Control-Allow-Origin")
        ? passed.appending(
            "Access-Control-Expose-Headers", "Accept-Ranges, Age, Cache-Status, Content-Range")
        : passed;
  }

  private static HeaderFields endToEnd(HeaderFields fields) {
    List<String> named = fields.tokens("Connection");
    return fields.only(name -> !HOP_BY_HOP.matcher(name).matches() && !named.contains(name));
  }
}
