package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Takes a node through its life: PostgreSQL up, Payara up, the EAR deployed, and back. */
final class Supervisor {
  private final Settings settings;
  private final Home home;
  private final PrintStream out;
  private final EmbeddedPostgres postgres;
  private final Child server;
  private final RunFile runFile;
  private final List<Watched> watched = new ArrayList<>();

  Supervisor(Settings settings, Home home, PrintStream out) {
    this.settings = settings;
    this.home = home;
    this.out = out;
    this.postgres = new EmbeddedPostgres(home);
    this.server = new Child(home, "server", "TERM");
    this.runFile = new RunFile(home.resolve("run/node.properties"));
  }

  /** Runs the node until this thread is interrupted or a part fails. Then call {@link #stop}. */
  void run(Distribution distribution) throws Failure, IOException, InterruptedException {
    if (server.isRunning() || postgres.isRunning()) {
      out.println("Stopping what a killed launcher left running");
    }
    stop();
    var ports = new Ports(settings);
    var library = LibraryFolder.open(home, settings.library());
    var adminPassword = new AdminPassword(home, settings.adminPassword());
    Database database = settings.database();
    if (database != null) {
      database.check();
    }
    var admin = new AdminPort(ports.internal(), Home.newSecret());
    int postgresPort = ports.internal();
    if (database == null) {
      database = postgres.database(postgresPort);
    }
    runFile.write(database, admin);

    out.println("Starting Payara in " + home.root());
    var domain = new Domain(home.resolve("domain"), distribution.payara(home));
    domain.configure(settings, admin, ports.internal());
    Path ear = Files.copy(distribution.ear(), home.resolve("domain/launcher/lamina.ear"));
    ProcessBuilder command = domain.command(settings.javaOptions());
    describeNode(command.environment(), database, adminPassword.value());
    command.environment().put("LAMINA_LIBRARY", library.path().toString());
    Watched payara = Watched.start("Payara", server, command, home.resolve("logs/jvm.log"));
    watched.add(payara);

    // Payara needs the database only for the deployment, so the two start side by side.
    if (settings.database() == null) {
      out.println("Starting PostgreSQL");
      watched.add(postgres.start(distribution.postgres(home), postgresPort));
    }
    payara.await("start", admin::answers);
    out.println("Deploying Lamina");
    deploy(admin, ear);
    runFile.markDeployed();
    String console = "http://" + settings.authority(settings.httpPort()) + "/";
    payara.await("become ready", () -> Http.isOk(console + "health/ready", Map.of()));
    announce(console, adminPassword, library);
    watch(new CompletableFuture<>());
  }

  /** Stops Payara first, which writes its last records to the database. */
  void stop() throws IOException, InterruptedException {
    try {
      stopApplication();
      server.stop();
    } finally {
      postgres.stop();
    }
    runFile.delete();
  }

  private void stopApplication() throws IOException {
    if (server.isRunning()) {
      try {
        Optional<AdminPort> admin = runFile.deployedAt();
        if (admin.isPresent()) {
          admin.get().stopApplication();
        }
      } catch (IOException e) {
        out.println("Payara does not answer, and is stopped by a signal");
      }
    }
  }

  /** MicroProfile Config reads {@code lamina.db.url} from {@code LAMINA_DB_URL}, and so on. */
  private void describeNode(Map<String, String> environment, Database database, String password) {
    environment.put("LAMINA_BIND", settings.bind().getHostAddress());
    environment.put("LAMINA_RTSP_PORT", Integer.toString(settings.rtspPort()));
    environment.put("LAMINA_CACHE_DIR", home.resolve("cache").toString());
    environment.put("LAMINA_DB_URL", database.url());
    environment.put("LAMINA_DB_USER", database.user());
    environment.put("LAMINA_DB_PASSWORD", database.password());
    environment.put("LAMINA_ADMIN_PASSWORD", password);
    if (!settings.origins().isEmpty()) {
      environment.put("LAMINA_ORIGINS", String.join(" ", settings.origins()));
    }
  }

  /** On a thread of its own, since no interrupt ends a socket's read. */
  private void deploy(AdminPort admin, Path ear) throws Failure, IOException, InterruptedException {
    var deployment =
        new FutureTask<>(
            () -> {
              admin.deploy(ear);
              return ear;
            });
    new Thread(deployment, "deployment").start();
    watch(deployment);
    Files.delete(ear);
  }

  /** Waits for a task, and fails as soon as one of the node's processes has ended. */
  private void watch(Future<?> task) throws Failure, IOException, InterruptedException {
    while (true) {
      try {
        task.get(250, TimeUnit.MILLISECONDS);
        return;
      } catch (TimeoutException e) {
        checkAlive();
      } catch (ExecutionException e) {
        // A process closes its sockets a moment before it is known to have ended.
        for (Watched part : watched) {
          part.process().waitFor(1, TimeUnit.SECONDS);
        }
        checkAlive();
        throw new Failure(
            "the deployment failed; see " + home.resolve("logs/server.log"),
            Objects.requireNonNullElse(e.getCause(), e));
      }
    }
  }

  private static boolean isRegistered(String console, String origin, String password) {
    String login = Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
    return Http.isOk(
        console + "api/v1/origins/" + origin, Map.of("Authorization", "Basic " + login));
  }

  private void checkAlive() throws Failure, IOException {
    for (Watched process : watched) {
      process.checkAlive();
    }
  }

  private void announce(String console, AdminPassword adminPassword, LibraryFolder library)
      throws IOException {
    String rtsp = "rtsp://" + settings.authority(settings.rtspPort());
    out.println("  Console   " + console + "  (user admin)");
    adminPassword.showOnce(password -> out.println("  Password  " + password + "  (shown once)"));
    out.println("  RTSP      " + rtsp + "/{origin}/{path}");
    if (!isRegistered(console, "library", adminPassword.value())) {
      out.println("  Play      " + rtsp + "/library/" + library.example());
      out.println("  Library   " + library.path());
    }
    out.println("  Logs      " + home.resolve("logs"));
    out.println("Lamina is ready. Ctrl-C stops it.");
  }
}
