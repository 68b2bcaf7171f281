package org.lamina.web.security;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Networks;

/** The reverse proxies whose word is taken for a client's address and scheme. */
public final class ReverseProxies {
  static final String SETTING = "LAMINA_TRUSTED_PROXIES";

  /** Stands for a client whose address the proxy gives in no form that can be read. */
  private static final String UNKNOWN = "0.0.0.0";

  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

  /** Some proxies add the client's port. */
  private static final Pattern FOUR =
      Pattern.compile("((?:" + OCTET + "\\.){3}" + OCTET + ")(?::\\d{1,5})?");

  private static final Pattern SIX =
      Pattern.compile("\\[?([0-9a-fA-F]*:[0-9a-fA-F:.]+)(?:%\\w+)?(?:](?::\\d{1,5})?)?");

  private static @Nullable ReverseProxies ofNode;

  private final Networks trusted;

  /**
   * @param setting addresses or CIDR blocks, with commas or white space between
   */
  ReverseProxies(String setting) {
    try {
      trusted = Networks.parse(setting.replaceAll("[,\\s]+", ";"));
    } catch (InvalidSetting wrong) {
      throw new InvalidSetting(
          String.valueOf(wrong.getMessage()).replaceFirst("^networks", SETTING));
    }
  }

  /**
   * @throws InvalidSetting if the setting is wrong
   */
  static synchronized ReverseProxies ofNode() {
    if (ofNode == null) {
      ofNode = new ReverseProxies(Secrets.setting("lamina.trusted.proxies"));
    }
    return ofNode;
  }

  /** The request with its client's address and scheme, if a trusted proxy has passed it on. */
  public static HttpServletRequest fromClient(HttpServletRequest request) {
    ReverseProxies proxies = ofNode();
    if (!proxies.trusts(request.getRemoteAddr())) {
      return request;
    }
    return new Forwarded(
        request,
        proxies.client(request.getRemoteAddr(), values(request, "X-Forwarded-For")),
        statedScheme(request).map("https"::equals).orElse(request.isSecure()));
  }

  /** The client's address, given the connection's and the lines of X-Forwarded-For. */
  public static String clientOf(String nearest, Iterable<String> forwardedFor) {
    ReverseProxies proxies = ofNode();
    return proxies.trusts(nearest)
        ? proxies.client(nearest, values(StreamSupport.stream(forwardedFor.spliterator(), false)))
        : nearest;
  }

  /** The X-Forwarded-Proto of the nearest proxy, trusted or not. */
  static Optional<String> statedScheme(HttpServletRequest request) {
    return values(request, "X-Forwarded-Proto").stream()
        .reduce((earlier, later) -> later)
        .map(scheme -> scheme.toLowerCase(Locale.ROOT));
  }

  /**
   * The last untrusted address in X-Forwarded-For. Earlier entries may be forged by that client.
   */
  String client(String nearest, List<String> forwardedFor) {
    String client = nearest;
    for (int hop = forwardedFor.size() - 1; hop >= 0 && trusts(client); hop--) {
      client = address(forwardedFor.get(hop)).map(InetAddress::getHostAddress).orElse(UNKNOWN);
    }
    return client;
  }

  /** Never asks DNS. */
  static Optional<InetAddress> address(String text) {
    Matcher four = FOUR.matcher(text);
    Matcher six = SIX.matcher(text);
    if (!four.matches() && !six.matches()) {
      return Optional.empty();
    }
    try {
      // In brackets, what is no IPv6 literal is refused and not looked up.
      return Optional.of(
          InetAddress.getAllByName(four.matches() ? four.group(1) : "[" + six.group(1) + "]")[0]);
    } catch (UnknownHostException malformed) {
      return Optional.empty();
    }
  }

  private boolean trusts(String address) {
    return !trusted.all().isEmpty() && address(address).flatMap(trusted::match).isPresent();
  }

  private static List<String> values(HttpServletRequest request, String header) {
    return values(Collections.list(request.getHeaders(header)).stream());
  }

  private static List<String> values(Stream<String> lines) {
    return lines.flatMap(line -> Arrays.stream(line.split(",", -1))).map(String::strip).toList();
  }

  private static final class Forwarded extends HttpServletRequestWrapper {
    private final String client;
    private final boolean secure;

    Forwarded(HttpServletRequest request, String client, boolean secure) {
      super(request);
      this.client = client;
      this.secure = secure;
    }

    @Override
    public String getRemoteAddr() {
      return client;
    }

    @Override
    public boolean isSecure() {
      return secure;
    }

    @Override
    public String getScheme() {
      return secure ? "https" : "http";
    }

    @Override
    public int getServerPort() {
      String host = getHeader("Host");
      if (host == null || host.matches(".*:\\d+")) {
        return super.getServerPort();
      }
      return secure ? 443 : 80;
    }

    @Override
    @SuppressWarnings("JdkObsolete") // The Servlet API's type.
    public StringBuffer getRequestURL() {
      return new StringBuffer(
          getScheme() + "://" + getServerName() + ":" + getServerPort() + getRequestURI());
    }
  }
}
