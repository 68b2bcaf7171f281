package org.lamina.adapter.source.http;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.lamina.media.title.ParentSegments;

/**
 * Where a redirect leads. The origin's login goes along, so it must stay below the origin's URL.
 */
final class Redirects {
  static final Set<Integer> STATUSES = Set.of(301, 302, 303, 307, 308);

  private Redirects() {}

  /**
   * The path and query below the origin's URL that a Location names; empty if it names any other.
   *
   * @param from the path below that URL which was asked for
   */
  static Optional<String> inside(URI origin, String from, String location) {
    URI target;
    try {
      URI asked = new URI(origin + "/" + from.split("\\?", 2)[0]);
      URI stated = new URI(location.replace(" ", "%20"));
      // URI.resolve takes a reference with no path to the folder, unlike RFC 3986.
      target = location.startsWith("?") ? new URI(asked + location) : asked.resolve(stated);
    } catch (URISyntaxException malformed) {
      return Optional.empty();
    }
    String folder = origin.getRawPath() + "/";
    String path = Objects.requireNonNullElse(target.getRawPath(), "");
    if (location.isEmpty()
        || !server(target).equals(server(origin))
        || !path.startsWith(folder)
        || ParentSegments.areIn(path)) {
      return Optional.empty();
    }
    String query = target.getRawQuery();
    return Optional.of(path.substring(folder.length()) + (query == null ? "" : "?" + query));
  }

  private static String server(URI url) {
    return (url.getScheme() + "://" + url.getRawAuthority())
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^(?:(http://.*):80|(https://.*):443)$", "$1$2");
  }
}
