package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A node as an administrator runs it: through the {@code lamina} script, here on free ports and in
 * a temporary home. It keeps both across restarts. Closing it keeps its logs in {@code
 * target/node-logs}.
 */
public final class Node implements AutoCloseable {
  public static final Path CHECKOUT = Path.of(System.getProperty("lamina.checkout")).normalize();
  public static final Path DIST = Path.of(System.getProperty("lamina.dist"));
  public static final String PASSWORD = "the tests' p@ss:w$rd";

  /** The shared node takes requests from this address for those of a reverse proxy. */
  public static final String TRUSTED_PROXY = "127.0.9.1";

  private static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(10_000 + (int) (ProcessHandle.current().pid() % 80) * 100);
  private static Node shared;

  private final Path folder;
  private final int rtspPort = freePort();
  private final int httpPort = freePort();
  private final Map<String, String> environment = new HashMap<>();
  private final List<String> arguments = new ArrayList<>();
  private Path script = CHECKOUT.resolve("lamina");
  private List<String> wrapper = List.of();
  private Process launcher;

  public record Outcome(int status, String output) {}

  /** A node that has not been started. */
  public Node() throws IOException {
    folder = Files.createTempDirectory("lamina-node-");
    env("LAMINA_DIST", DIST.toString());
    env("LAMINA_HOME", home().toString());
    env("LAMINA_RTSP_PORT", Integer.toString(rtspPort));
    env("LAMINA_HTTP_PORT", Integer.toString(httpPort));
    env("LAMINA_ADMIN_PASSWORD", PASSWORD);
    // A node this short-lived would only pay for the optimizing compiler.
    env("LAMINA_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /** The running node of all tests that need no restart. Each uses origin names of its own. */
  public static synchronized Node shared() throws IOException {
    if (shared == null) {
      var node = new Node().env("LAMINA_TRUSTED_PROXIES", TRUSTED_PROXY);
      Slapd.shared().settings().forEach(node::env);
      shared = node.start();
    }
    return shared;
  }

  /** Unpacks the archive outside the checkout, and runs its script from now on. */
  public Node installed() throws IOException, InterruptedException {
    Path into = Files.createDirectory(folder.resolve("the installation"));
    String archive = System.getProperty("lamina.archive");
    Outcome tar =
        run(
            new ProcessBuilder(
                "tar", "xzf", archive, "-C", into.toString(), "--strip-components=1"));
    if (tar.status() != 0) {
      throw new AssertionError("cannot unpack " + archive + ": " + tar.output());
    }
    script = into.resolve("bin/lamina");
    return env("LAMINA_DIST", "");
  }

  /** Runs another command of the script to its end, with this node's settings. */
  public Outcome command(String... words) throws IOException, InterruptedException {
    return run(script(words));
  }

  private ProcessBuilder script(String... words) {
    var builder = new ProcessBuilder(script.toString());
    builder.command().addAll(0, wrapper);
    builder.command().addAll(List.of(words));
    builder.environment().keySet().removeIf(name -> name.startsWith("LAMINA_"));
    builder.environment().putAll(environment);
    return builder;
  }

  private static Outcome run(ProcessBuilder builder) throws IOException, InterruptedException {
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(process.waitFor(), output);
  }

  /** Has later starts run through a command that execs its arguments. */
  public Node through(List<String> command) {
    wrapper = command;
    return this;
  }

  /** Sets a variable for later starts; an empty value counts as unset. */
  public Node env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** Adds arguments of {@code lamina run} for later starts. */
  public Node arguments(String... more) {
    arguments.addAll(List.of(more));
    return this;
  }

  public Node withoutArguments() {
    arguments.clear();
    return this;
  }

  public Node origin(String name, String url) {
    return arguments("--origin", name + "=" + url);
  }

  /** Starts the node, for the first time or again, and waits until it is ready. */
  public Node start() throws IOException {
    launch();
    await().atMost(PATIENCE).until(() -> !launcher.isAlive() || output().contains("is ready"));
    if (!launcher.isAlive()) {
      throw new AssertionError("the node did not start:\n" + output() + log());
    }
    return this;
  }

  /** Starts the launcher without waiting. */
  public Node launch() throws IOException {
    if (launcher != null && launcher.isAlive()) {
      throw new IllegalStateException("the node is running");
    }
    ProcessBuilder builder = script("run");
    builder.command().addAll(arguments);
    launcher =
        builder.redirectErrorStream(true).redirectOutput(folder.resolve("output").toFile()).start();
    return this;
  }

  /** Waits for the launcher to end, and returns its exit status. */
  public int awaitExit() {
    await().atMost(PATIENCE).until(() -> !launcher.isAlive());
    return launcher.exitValue();
  }

  /** Sends SIGTERM, and returns the launcher's exit status. */
  public int stop() {
    launcher.destroy();
    return awaitExit();
  }

  public Node restart() throws IOException {
    stop();
    return start();
  }

  /** Sends SIGKILL to the server, PostgreSQL and the launcher. */
  public void kill() {
    // Listed first, so that the server dies with the launcher and gets no chance to stop in order.
    List<ProcessHandle> children = Stream.concat(process("server"), processes().stream()).toList();
    launcher.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    awaitExit();
  }

  /** Sends SIGKILL to the launcher alone, which orphans the rest. */
  public void killLauncher() {
    launcher.destroyForcibly();
    awaitExit();
  }

  /** All that runs below the launcher. */
  public List<ProcessHandle> processes() {
    return launcher.descendants().toList();
  }

  /** The process {@code server} or {@code postgres}, if it is recorded and exists. */
  public Stream<ProcessHandle> process(String name) {
    String pid = read(home().resolve("run/" + name + ".pid")).strip();
    return pid.isEmpty() ? Stream.empty() : ProcessHandle.of(Long.parseLong(pid)).stream();
  }

  /** Has a space in it, which must never matter. */
  public Path home() {
    return folder.resolve("the home");
  }

  public int rtspPort() {
    return rtspPort;
  }

  public int httpPort() {
    return httpPort;
  }

  public String rtspUrl(String origin, String path) {
    return "rtsp://127.0.0.1:" + rtspPort + "/" + origin + "/" + path;
  }

  /** The HTTP port, as the administrator. */
  public Api api() {
    return new Api(httpPort, PASSWORD);
  }

  /** Payara's own administration port. */
  public Api payara() {
    return new Api(Integer.parseInt(chosen("payara.port")), chosen("payara.password"));
  }

  /** A new connection to the embedded PostgreSQL, as the application's role. */
  public Connection database() throws SQLException {
    String password = read(home().resolve("secrets/database-password")).strip();
    return DriverManager.getConnection(chosen("db.url"), "lamina", password);
  }

  /** A value of {@code run/node.properties}. */
  public String chosen(String key) {
    var values = new Properties();
    try {
      values.load(new StringReader(read(home().resolve("run/node.properties"))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return values.getProperty(key);
  }

  /** What the launcher has printed since the latest start. */
  public String output() {
    return read(folder.resolve("output"));
  }

  /** The server's log since the latest start. It is written a moment late: wait for a line. */
  public String log() {
    return read(home().resolve("logs/server.log"));
  }

  @Override
  public synchronized void close() {
    if (!Files.exists(folder)) {
      return;
    }
    if (launcher != null && launcher.isAlive()) {
      launcher.destroy();
      launcher.onExit().join();
    }
    Stream.concat(process("server"), process("postgres"))
        .filter(this::isOfThisNode)
        .forEach(ProcessHandle::destroyForcibly);
    try (var tree = Files.walk(folder)) {
      if (Files.exists(home().resolve("logs/server.log"))) {
        Path kept = Files.createDirectories(DIST.resolveSibling("node-logs"));
        Files.writeString(kept.resolve(folder.getFileName() + ".log"), log() + output());
      }
      tree.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isOfThisNode(ProcessHandle process) {
    return process.info().commandLine().orElse("").contains(folder.toString());
  }

  /** Below the range that the system assigns from, so that nothing takes it while it is unused. */
  public static int freePort() {
    for (int port = NEXT_PORT.getAndIncrement(); ; port = NEXT_PORT.getAndIncrement()) {
      try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (IOException taken) {
        // The next one, then.
      }
    }
  }

  private static String read(Path file) {
    try {
      return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
