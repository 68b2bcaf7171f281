package org.lamina.node.webcache.rules;

import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.title.ParentSegments;

/**
 * Translates the addresses in an origin's fields. It works on the text (RFC 3986, 5.2), because
 * {@link URI} refuses characters that origins use and viewers must get unchanged.
 */
final class Locations {
  private static final Pattern REFERENCE =
      Pattern.compile(
          "(?:([A-Za-z][A-Za-z0-9+.-]*):)?(?://([^/?#]*))?([^?#]*)(.*)", Pattern.DOTALL);

  private static final Pattern NOT_ASCII = Pattern.compile("[^\\x21-\\x7E]");

  private Locations() {}

  /**
   * An address below /web for what lies inside the origin, an absolute one for the rest, and none
   * for what is not http(s). So nothing relative is left to point at the console.
   */
  static Optional<String> forViewer(String reference, WebName asked, URI origin) {
    Matcher parts = REFERENCE.matcher(inAscii(reference));
    if (!parts.matches()) {
      return Optional.empty();
    }
    String scheme =
        (parts.group(1) == null ? origin.getScheme() : parts.group(1)).toLowerCase(Locale.ROOT);
    boolean hasHost = parts.group(2) != null;
    String authority = hasHost ? parts.group(2) : origin.getRawAuthority();
    if (!scheme.matches("https?") || authority.isEmpty()) {
      return Optional.empty();
    }
    String prefix = origin.getRawPath() + "/";
    String[] base = (prefix + asked.path()).split("\\?", 2);
    String path = parts.group(3);
    String rest = parts.group(4);
    if (path.isEmpty() && !hasHost) {
      path = base[0];
      rest = base.length > 1 && !rest.startsWith("?") ? "?" + base[1] + rest : rest;
    } else if (!path.startsWith("/")) {
      path = hasHost ? "/" : base[0].substring(0, base[0].lastIndexOf('/') + 1) + path;
    }
    path = withoutDots(path);
    boolean inside =
        server(scheme, authority).equals(server(origin.getScheme(), origin.getRawAuthority()))
            && path.startsWith(prefix);
    return inside
        ? checked(WebName.PREFIX + asked.origin() + "/" + path.substring(prefix.length()), rest)
        : Optional.of(scheme + "://" + authority + path + rest);
  }

  /** The server would send a space for a byte above 127, and a browser would drop a tab. */
  private static String inAscii(String reference) {
    return NOT_ASCII
        .matcher(reference)
        .replaceAll(match -> "%%%02X".formatted((int) match.group().charAt(0)));
  }

  /** A browser takes %2e%2e and backslashes for steps up, out of /web. */
  private static Optional<String> checked(String path, String rest) {
    return ParentSegments.areIn(path) ? Optional.empty() : Optional.of(path + rest);
  }

  private static String server(String scheme, String authority) {
    String usual = scheme.equals("https") ? ":443$" : ":80$";
    return scheme + "://" + authority.toLowerCase(Locale.ROOT).replaceFirst(usual, "");
  }

  private static String withoutDots(String path) {
    Deque<String> kept = new ArrayDeque<>();
    String[] segments = path.substring(1).split("/", -1);
    for (int i = 0; i < segments.length; i++) {
      boolean up = segments[i].equals("..");
      if (up) {
        kept.pollLast();
      }
      if (!up && !segments[i].equals(".")) {
        kept.add(segments[i]);
      } else if (i == segments.length - 1) {
        kept.add("");
      }
    }
    return "/" + String.join("/", kept);
  }
}
