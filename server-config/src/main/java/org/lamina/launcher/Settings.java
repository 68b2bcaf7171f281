package org.lamina.launcher;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The checked environment and flags. An empty variable counts as unset.
 *
 * @param httpBind the address of the plain HTTP port
 * @param rtspsPort null without RTSPS
 * @param https null without HTTPS
 * @param database null for the embedded PostgreSQL
 * @param library null for the folder in the home
 */
record Settings(
    Path home,
    InetAddress bind,
    int rtspPort,
    int httpPort,
    InetAddress httpBind,
    @Nullable Integer rtspsPort,
    @Nullable Https https,
    @Nullable String adminPassword,
    @Nullable JdbcLogin database,
    OriginFlags origins,
    List<String> javaOptions,
    @Nullable Path library) {
  static final String RTSPS_PORT = "LAMINA_RTSPS_PORT";

  static Settings read(Map<String, String> environment, List<String> arguments) throws Failure {
    OriginFlags origins = OriginFlags.parse(arguments);
    Map<String, String> given = new HashMap<>(environment);
    given.values().removeIf(String::isEmpty);
    for (var variable : given.entrySet()) {
      // Payara would expand it, and the node would run with another value than the one given.
      if (variable.getKey().startsWith("LAMINA_") && variable.getValue().contains("${")) {
        throw new Failure(variable.getKey() + " must not contain '${'");
      }
    }
    int rtspPort = port(given, "LAMINA_RTSP_PORT", 8554);
    int httpPort = port(given, "LAMINA_HTTP_PORT", 8080);
    Integer rtspsPort = given.containsKey(RTSPS_PORT) ? port(given, RTSPS_PORT, 0) : null;
    InetAddress bind = bind(given.getOrDefault("LAMINA_BIND", Ports.LOOPBACK));
    Https https =
        given.containsKey(Https.PORT) || !bind.isLoopbackAddress() ? https(given, httpPort) : null;
    Map<Integer, String> ports = new HashMap<>(Map.of(rtspPort, "LAMINA_RTSP_PORT"));
    addDistinct(ports, "LAMINA_HTTP_PORT", httpPort);
    if (rtspsPort != null) {
      addDistinct(ports, RTSPS_PORT, rtspsPort);
    }
    if (https != null) {
      addDistinct(ports, Https.PORT, https.port());
    }
    String options = given.getOrDefault("LAMINA_JAVA_OPTS", "").strip();
    return new Settings(
        home(given),
        bind,
        rtspPort,
        httpPort,
        httpBind(given, bind),
        rtspsPort,
        https,
        given.get("LAMINA_ADMIN_PASSWORD"),
        database(given),
        origins,
        options.isEmpty() ? List.of() : List.of(options.split("\\s+")),
        given.containsKey("LAMINA_LIBRARY") ? Path.of(given.get("LAMINA_LIBRARY")) : null);
  }

  /**
   * The settings of a group's member, counted from 0: each has the ports after its predecessor's.
   */
  Settings ofMember(int index) {
    return new Settings(
        home,
        bind,
        rtspPort + index,
        httpPort + index,
        httpBind,
        rtspsPort == null ? null : rtspsPort + index,
        https == null ? null : https.ofMember(index),
        adminPassword,
        database,
        origins,
        javaOptions,
        library);
  }

  /** Host and port at which this machine reaches one of the public ports. */
  String authority(int port) {
    return authority(bind, port);
  }

  String httpAuthority() {
    return authority(httpBind, httpPort);
  }

  private static String authority(InetAddress address, int port) {
    String host = address.isAnyLocalAddress() ? Ports.LOOPBACK : address.getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }

  private static Path home(Map<String, String> given) throws Failure {
    String user = given.getOrDefault("HOME", System.getProperty("user.home"));
    String data = given.getOrDefault("XDG_DATA_HOME", user + "/.local/share");
    try {
      Path home = Path.of(given.getOrDefault("LAMINA_HOME", data + "/lamina")).toAbsolutePath();
      // Payara puts the path into class paths and URLs, and fails late and obscurely on others.
      if (!home.toString().matches("[A-Za-z0-9 /._+@~,=()-]+")) {
        throw new Failure(
            "LAMINA_HOME " + home + " may hold only ASCII letters, digits, spaces and ._-+@~,=()");
      }
      return home.normalize();
    } catch (InvalidPathException e) {
      throw new Failure("LAMINA_HOME is not a path in this locale", e);
    }
  }

  private static InetAddress bind(String address) throws Failure {
    try {
      return InetAddress.getAllByName(address)[0];
    } catch (UnknownHostException e) {
      throw new Failure("LAMINA_BIND must be an address of this machine", e);
    }
  }

  private static InetAddress httpBind(Map<String, String> given, InetAddress bind) throws Failure {
    String confined = given.getOrDefault("LAMINA_HTTP_LOOPBACK", "false");
    if (!confined.matches("true|false")) {
      throw new Failure("LAMINA_HTTP_LOOPBACK must be true or false, not '" + confined + "'");
    }
    return confined.equals("true") && !bind.isLoopbackAddress() ? bind(Ports.LOOPBACK) : bind;
  }

  private static Https https(Map<String, String> given, int httpPort) throws Failure {
    int port = port(given, Https.PORT, httpPort + Https.ABOVE_HTTP);
    return given.containsKey(Https.CERTIFICATE) || given.containsKey(Https.KEY)
        ? new Https(port, pemFile(given, Https.CERTIFICATE), pemFile(given, Https.KEY))
        : new OwnCertificate(home(given)).at(port);
  }

  private static Path pemFile(Map<String, String> given, String name) throws Failure {
    String path = given.getOrDefault(name, "");
    if (!path.startsWith("/")) {
      throw new Failure("HTTPS needs " + name + ": the absolute path of a PEM file");
    }
    return Path.of(path);
  }

  private static void addDistinct(Map<Integer, String> ports, String name, int port)
      throws Failure {
    String other = ports.putIfAbsent(port, name);
    if (other != null) {
      throw new Failure(other + " and " + name + " are both " + port);
    }
  }

  private static int port(Map<String, String> given, String name, int standard) throws Failure {
    String text = given.getOrDefault(name, Integer.toString(standard));
    int port = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
    if (port < 1 || port > 65535) {
      throw new Failure(name + " must be a port from 1 to 65535, not '" + text + "'");
    }
    return port;
  }

  private static @Nullable JdbcLogin database(Map<String, String> given) throws Failure {
    String url = given.get("LAMINA_DB_URL");
    String user = given.get("LAMINA_DB_USER");
    String password = given.get("LAMINA_DB_PASSWORD");
    if (url == null) {
      if (user != null || password != null) {
        throw new Failure("LAMINA_DB_USER and LAMINA_DB_PASSWORD need LAMINA_DB_URL");
      }
      return null;
    }
    if (!url.matches("jdbc:postgresql://[^@/?\\s]+/[^/?\\s]+(\\?\\S*)?")) {
      throw new Failure("LAMINA_DB_URL must be jdbc:postgresql://host[:port]/database");
    }
    if (user == null || password == null) {
      throw new Failure("LAMINA_DB_URL needs LAMINA_DB_USER and LAMINA_DB_PASSWORD");
    }
    return new JdbcLogin(url, user, password);
  }

  @Override
  public String toString() {
    return "the settings of " + home;
  }
}
