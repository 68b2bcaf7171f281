package org.lamina.node.origin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.SourceKind;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.settings.InvalidSetting;

/**
 * An origin's URL as an administrator writes it: {@code rtsp://[user:password@]host[:port][/path]},
 * or the same with rtsps, http or https. No error quotes it, since any part of a mistyped one may
 * be the password.
 *
 * @param url without credentials or a final slash. If its host's name has an underscore, {@link
 *     URI} gives the authority alone, and no host or port
 */
public record OriginUrl(URI url, @Nullable Credentials credentials) {
  static final List<String> WEB_SCHEMES = List.of("http", "https");

  /** Those of the sources that an administrator may register. */
  static final List<String> SCHEMES =
      SourceKind.ALL.stream()
          .filter(kind -> !kind.capabilities().contains(SourceKind.Capability.BUILT_IN))
          .flatMap(kind -> kind.schemes().stream())
          .map(scheme -> scheme + "://")
          .toList();

  private static final int MAX_LENGTH = 2048;
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(?:\\w[\\w.-]*|\\[[0-9A-Fa-f:.]+])(?::(\\d{1,5}))?");

  public static OriginUrl parse(String text) {
    String scheme =
        SCHEMES.stream()
            .filter(known -> text.regionMatches(true, 0, known, 0, known.length()))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidSetting(
                        "url must start with "
                            + String.join(", ", SCHEMES.subList(0, SCHEMES.size() - 1))
                            + " or "
                            + SCHEMES.get(SCHEMES.size() - 1)));
    if (text.length() > MAX_LENGTH) {
      throw new InvalidSetting("url must have at most " + MAX_LENGTH + " characters");
    }
    if (text.contains("?") || text.contains("#")) {
      throw new InvalidSetting(
          "url must have no query or fragment; in a password, write ? as %3F and # as %23");
    }
    String rest = text.substring(scheme.length());
    int slash = rest.indexOf('/');
    String authority = slash < 0 ? rest : rest.substring(0, slash);
    String path = rest.substring(authority.length()).replaceFirst("/+$", "");
    if (path.contains("@")) {
      throw new InvalidSetting(
          "url has an @ after a slash; in a password write / as %2F, and in a path write @ as %40");
    }
    int at = authority.lastIndexOf('@');
    return new OriginUrl(
        url(scheme, authority.substring(at + 1), path),
        at < 0 ? null : credentials(authority.substring(0, at)));
  }

  private static URI url(String scheme, String hostAndPort, String path) {
    Matcher matcher = HOST_AND_PORT.matcher(hostAndPort);
    if (!matcher.matches()) {
      throw new InvalidSetting("url must have the form " + scheme + "host[:port][/path]");
    }
    String port = matcher.group(1);
    if (port != null && (Integer.parseInt(port) < 1 || Integer.parseInt(port) > 65535)) {
      throw new InvalidSetting("url must have a port from 1 to 65535");
    }
    if (!path.chars().allMatch(c -> c < 0x7F)) {
      throw new InvalidSetting("url must have a path in ASCII; percent-encode other characters");
    }
    try {
      return new URI(scheme + hostAndPort + path);
    } catch (URISyntaxException e) {
      throw new InvalidSetting("url is malformed: " + e.getReason());
    }
  }

  private static Credentials credentials(String userInfo) {
    String[] parts = userInfo.split(":", 2);
    return new Credentials(decode(parts[0]), parts.length > 1 ? decode(parts[1]) : "");
  }

  private static String decode(String text) {
    try {
      // Only in a form does a plus stand for a space.
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new InvalidSetting("url has a stray % in its user or password; write it as %25");
    }
  }
}
