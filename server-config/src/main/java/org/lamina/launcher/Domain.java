package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Payara's domain. Its configuration and deployment are made anew at every start. The broker's
 * store ({@code imq}) and the transaction log ({@code transactions}) are data, and stay.
 *
 * @param membership null for a single node
 */
record Domain(Path folder, Path payara, @Nullable MemberSettings membership) {
  private static final Map<String, Object> NO_GROUP =
      Map.of(
          "config", "server-config", "grid", "", "grid.enabled", false, "members", "", "group", "");
  private static final List<String> REMADE =
      List.of("config", "applications", "docroot", "generated", "launcher", "tmp");

  void configure(Settings settings, @Nullable HttpsListener https, AdminPort admin, int brokerPort)
      throws IOException {
    for (String name : REMADE) {
      Disk.deleteTree(folder.resolve(name));
      Disk.privateFolder(folder.resolve(name));
    }
    Path config = folder.resolve("config");
    try (var stock = Files.newDirectoryStream(payara.resolve("domains/domain1/config"))) {
      for (Path file : stock) {
        Files.copy(file, config.resolve(file.getFileName()));
      }
    }
    Map<String, Object> values = new HashMap<>(membership == null ? NO_GROUP : membership.domain());
    values.putAll(
        Map.of(
            "http.bind", settings.httpBind().getHostAddress(),
            "http.port", settings.httpPort(),
            "admin.port", admin.port(),
            "broker.port", brokerPort,
            "secret", admin.indicator()));
    values.putAll(https == null ? HttpsListener.NONE : https.install(config));
    Disk.write(config.resolve("domain.xml"), template("domain.xml", values));
    Disk.write(config.resolve("admin-keyfile"), keyFile(admin.password()));
    // An instance reads this from a folder named after its configuration.
    Path logging =
        membership == null ? config : Disk.privateFolder(config.resolve(MemberSettings.CONFIG));
    Disk.write(logging.resolve("logging.properties"), template("logging.properties", Map.of()));
    installLogFormat();
    Disk.write(
        folder.resolve("launcher/compiler.directives"), template("compiler.directives", Map.of()));

    Path broker = folder.resolve("imq/instances/imqbroker");
    Disk.write(broker.resolve("props/config.properties"), template("broker.properties", Map.of()));
    // The broker's lock names a port that may now be another program's. The home's lock suffices.
    Files.deleteIfExists(broker.resolve("lock"));
    dropForeignBundleCache();
  }

  /** The server's command. Its options go through a file, since extra ones may hold secrets. */
  ProcessBuilder command(List<String> extraOptions) throws IOException {
    List<String> options = new ArrayList<>();
    template("jvm.options", Map.of("payara", payara, "domain", folder))
        .concat(template(Collector.fitting(extraOptions).template, Map.of()))
        .concat(membership == null ? "" : template("grid.options", Map.of()))
        .lines()
        .filter(line -> line.startsWith("-"))
        .forEach(options::add);
    if (Runtime.version().feature() >= 24) {
      options.add("--sun-misc-unsafe-memory-access=allow");
      options.add("--enable-native-access=ALL-UNNAMED");
    }
    if (extraOptions.stream().anyMatch(Collector::isNamedBy)) {
      options.removeIf(Collector::isNamedBy);
    }
    options.addAll(extraOptions);
    Path file = folder.resolve("launcher/jvm.options");
    Disk.write(file, options.stream().map(Domain::quoted).collect(Collectors.joining("\n")));
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "@" + file,
            "com.sun.enterprise.glassfish.bootstrap.ASMain",
            membership == null ? "-domaindir" : "-instancedir",
            folder.toString(),
            "-domainname",
            folder.getFileName().toString(),
            "-instancename",
            membership == null ? "server" : membership.name(),
            "-type",
            membership == null ? "DAS" : "INSTANCE")
        .directory(folder.resolve("config").toFile());
  }

  private void installLogFormat() throws IOException {
    Path file = folder.resolve("launcher/" + LogLine.class.getName().replace('.', '/') + ".class");
    Files.createDirectories(Disk.parent(file));
    try (var in = resource("LogLine.class")) {
      Files.copy(in, file);
    }
  }

  /** The OSGi cache shortens a start, but holds the paths of one installation and one JDK. */
  private void dropForeignBundleCache() throws IOException {
    Path stamp = folder.resolve("osgi-cache/made-for");
    String installation = payara + "\n" + Runtime.version() + "\n";
    if (!Files.exists(stamp) || !Files.readString(stamp).equals(installation)) {
      Disk.deleteTree(folder.resolve("osgi-cache"));
      Disk.write(stamp, installation);
    }
  }

  /** The file realm's format: 100 rounds of SHA-256 on password and salt, then 8 bytes of salt. */
  private static String keyFile(String password) {
    String salt = Home.newSecret().substring(0, 8);
    byte[] hash = (password + salt).getBytes(UTF_8);
    for (int round = 0; round < 100; round++) {
      hash = DigestUtils.sha256(hash);
    }
    byte[] entry = ByteBuffer.allocate(40).put(hash).put(salt.getBytes(UTF_8)).array();
    return "admin;{SSHA256}" + Base64.getEncoder().encodeToString(entry) + ";asadmin\n";
  }

  private static String quoted(String option) {
    return '"' + option.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static String template(String name, Map<String, Object> values) throws IOException {
    try (var in = resource(name)) {
      String text = new String(in.readAllBytes(), UTF_8);
      for (var value : values.entrySet()) {
        text = text.replace("{{" + value.getKey() + "}}", value.getValue().toString());
      }
      return text;
    }
  }

  private static InputStream resource(String name) throws IOException {
    InputStream in = Domain.class.getResourceAsStream(name);
    if (in == null) {
      throw new IOException("the launcher's jar lacks " + name);
    }
    return in;
  }
}
