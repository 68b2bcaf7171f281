package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * A group of two as {@code lamina group} runs it, on free ports and in a temporary home. A member
 * that is killed stays dead. Closing it keeps its logs in {@code target/node-logs}.
 */
public final class Group implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(8);

  /** One of the two. */
  public record Member(String name, Path home, int rtspPort, int httpPort) {
    public Api api() {
      return new Api(httpPort, Node.PASSWORD);
    }

    public String rtspUrl(String origin, String path) {
      return "rtsp://127.0.0.1:" + rtspPort + "/" + origin + "/" + path;
    }

    /** It is written a moment late: wait for a line. */
    public String log() {
      return read(home.resolve("logs/server.log"));
    }

    /** Sends SIGKILL, and waits for the end. */
    public void kill() {
      long pid = Long.parseLong(read(home.resolve("run/server.pid")).strip());
      ProcessHandle server = ProcessHandle.of(pid).orElseThrow();
      server.destroyForcibly();
      server.onExit().join();
    }
  }

  private final Path folder = Files.createTempDirectory("lamina-group-");
  private final Path home = folder.resolve("the home");
  private final List<Member> members;
  private final Process launcher;

  /** Starts it, and waits until the members have met. */
  public Group() throws IOException {
    int rtspPort = twoFreePorts();
    int httpPort = twoFreePorts();
    members =
        List.of(
            new Member("member1", home.resolve("members/member1"), rtspPort, httpPort),
            new Member("member2", home.resolve("members/member2"), rtspPort + 1, httpPort + 1));
    var builder =
        new ProcessBuilder(Node.CHECKOUT.resolve("lamina").toString(), "group", "--no-restart");
    builder.environment().keySet().removeIf(name -> name.startsWith("LAMINA_"));
    builder
        .environment()
        .putAll(
            Map.of(
                "LAMINA_DIST", Node.DIST.toString(),
                "LAMINA_HOME", home.toString(),
                "LAMINA_RTSP_PORT", Integer.toString(rtspPort),
                "LAMINA_HTTP_PORT", Integer.toString(httpPort),
                "LAMINA_ADMIN_PASSWORD", Node.PASSWORD,
                "LAMINA_JAVA_OPTS",
                    "-XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"));
    launcher =
        builder.redirectErrorStream(true).redirectOutput(folder.resolve("output").toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    await().atMost(PATIENCE).until(() -> !launcher.isAlive() || output().contains("is ready"));
    if (!launcher.isAlive()) {
      throw new AssertionError("the group did not start:\n" + logs());
    }
  }

  public List<Member> members() {
    return members;
  }

  public Member other(Member member) {
    return members.get(1 - members.indexOf(member));
  }

  /** All that runs below the launcher. */
  public List<ProcessHandle> processes() {
    return launcher.descendants().toList();
  }

  /** The TCP addresses on which those listen. */
  public List<String> listeners() throws IOException {
    return Listeners.of(processes());
  }

  /** A new connection to the embedded PostgreSQL, as the application's role. */
  public Connection database() throws SQLException {
    return connect("lamina", "database-password");
  }

  /** The same as the superuser. */
  public Connection superuser() throws SQLException {
    return connect("postgres", "postgres-password");
  }

  private Connection connect(String role, String secret) throws SQLException {
    return DriverManager.getConnection(
        read(home.resolve("run/node.properties")).strip().substring("db.url=".length()),
        role,
        read(home.resolve("secrets/" + secret)).strip());
  }

  /** What the launcher has printed. */
  public String output() {
    return read(folder.resolve("output"));
  }

  /** Sends SIGTERM, and returns the launcher's exit status. */
  public int stop() {
    launcher.destroy();
    await().atMost(PATIENCE).until(() -> !launcher.isAlive());
    return launcher.exitValue();
  }

  @Override
  public synchronized void close() {
    if (!Files.exists(folder)) {
      return;
    }
    launcher.destroy();
    launcher.onExit().join();
    try (var tree = Files.walk(folder)) {
      Path kept = Files.createDirectories(Node.DIST.resolveSibling("node-logs"));
      Files.writeString(kept.resolve(folder.getFileName() + ".log"), logs());
      tree.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String logs() {
    return members.get(0).log() + members.get(1).log() + output();
  }

  /** Returns the lower of two neighbours. */
  private static int twoFreePorts() {
    int port = Node.freePort();
    for (int next = Node.freePort(); next != port + 1; next = Node.freePort()) {
      port = next;
    }
    return port;
  }

  private static String read(Path file) {
    try {
      return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
