package org.lamina.launcher;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/**
 * The flags {@code --origin} and {@code --allow}. A URL may hold a password, so no message repeats
 * one.
 *
 * @param origins each as {@code NAME=URL}, free of white space
 * @param allowed each as {@code NAME=NETWORKS}, free of white space
 */
record OriginFlags(List<String> origins, List<String> allowed) {
  static final OriginFlags NONE = new OriginFlags(List.of(), List.of());
  static final String USAGE =
      "run [--origin NAME=URL]... [--allow NAME=NETWORKS]...; group also takes --members N and --no-restart";

  /** Only the outline: the node parses the networks. */
  private static final Pattern NETWORKS =
      Pattern.compile("anyone|[0-9A-Fa-f]*[.:][0-9A-Fa-f.:/,]+");

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /** {@link URI} finds no host in a name with an underscore, which the node takes. */
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:[^@]*@)?(?:\\w[\\w.-]*|\\[[0-9A-Fa-f:.]+])(?::(\\d{1,5}))?");

  private static final class Given {
    @Option(names = "--origin")
    List<String> origins = new ArrayList<>();

    @Option(names = "--allow")
    List<String> allowed = new ArrayList<>();
  }

  static OriginFlags parse(List<String> arguments) throws Failure {
    Given given = Flags.parse(new Given(), arguments, USAGE);
    Map<String, String> origins = new LinkedHashMap<>();
    for (String origin : given.origins) {
      add(origin, origins);
    }
    for (String allowed : given.allowed) {
      checkAllowed(allowed);
    }
    return new OriginFlags(List.copyOf(origins.values()), List.copyOf(given.allowed));
  }

  /** Refuses a URL that is malformed, or has none of the schemes that the node takes. */
  void checkUrls(List<String> schemes) throws Failure {
    for (String origin : origins) {
      String[] parts = origin.split("=", 2);
      if (!isOriginUrl(parts[1], schemes)) {
        int last = schemes.size() - 1;
        String others = String.join(", ", schemes.subList(1, last)) + " or " + schemes.get(last);
        throw new Failure(
            "--origin %s: the URL must be %s://[user:password@]host[:port][/path], or the same with %s"
                .formatted(parts[0], schemes.get(0), others));
      }
    }
  }

  /** Adds the flags to the node's environment. */
  void describe(Map<String, String> environment) {
    if (!origins.isEmpty()) {
      environment.put("LAMINA_ORIGINS", String.join(" ", origins));
    }
    if (!allowed.isEmpty()) {
      environment.put("LAMINA_ALLOW", String.join(" ", allowed));
    }
  }

  private static void checkAllowed(String given) throws Failure {
    String[] parts = given.split("=", 2);
    if (parts.length < 2
        || !NAME.matcher(parts[0]).matches()
        || !NETWORKS.matcher(parts[1]).matches()) {
      throw new Failure(
          "--allow needs an origin's name and networks, as in --allow videos=10.1.0.0/16,fd00::/8,"
              + " or --allow videos=anyone");
    }
  }

  private static void add(String origin, Map<String, String> origins) throws Failure {
    int equals = origin.indexOf('=');
    if (equals < 0 || origin.substring(0, equals).contains("://")) {
      throw new Failure("--origin needs NAME=URL, as in --origin videos=rtsp://host:554/videos");
    }
    String name = origin.substring(0, equals);
    if (!NAME.matcher(name).matches()) {
      throw new Failure(
          "--origin: the name '"
              + name
              + "' must be 1 to 64 letters, digits, '.', '_' or '-', and start with a letter or"
              + " digit");
    }
    if (origins.putIfAbsent(name, origin) != null) {
      throw new Failure("--origin " + name + " is given twice");
    }
  }

  private static boolean isOriginUrl(String text, List<String> schemes) {
    try {
      var url = new URI(text);
      return schemes.stream().anyMatch(scheme -> scheme.equalsIgnoreCase(url.getScheme()))
          && isAuthority(Objects.requireNonNullElse(url.getRawAuthority(), ""))
          && url.getRawQuery() == null
          && url.getRawFragment() == null;
    } catch (URISyntaxException e) {
      return false;
    }
  }

  private static boolean isAuthority(String text) {
    Matcher authority = AUTHORITY.matcher(text);
    if (!authority.matches()) {
      return false;
    }
    int port = Integer.parseInt(Objects.requireNonNullElse(authority.group(1), "1"));
    return port >= 1 && port <= 65535;
  }
}
