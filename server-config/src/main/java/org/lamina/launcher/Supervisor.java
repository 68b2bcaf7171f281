package org.lamina.launcher;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.lamina.launcher.PayaraServer.Plan;
import org.lamina.launcher.PayaraServer.Shared;

/**
 * Takes a node or a group through its life: PostgreSQL up, Payara up, the EAR deployed, and back.
 */
final class Supervisor {
  /** Keeps a member that cannot start from taking the machine from the others. */
  private static final Duration RESTART_PAUSE = Duration.ofSeconds(5);

  private final Settings settings;
  private final @Nullable GroupSettings group;
  private final Home home;
  private final PrintStream out;
  private final EmbeddedPostgres postgres;

  /** The embedded PostgreSQL, once it runs. */
  private final List<MonitoredProcess> databaseProcess = new ArrayList<>();

  /** A single node has no {@code group}. */
  Supervisor(Settings settings, @Nullable GroupSettings group, Home home, PrintStream out) {
    this.settings = settings;
    this.group = group;
    this.home = home;
    this.out = out;
    this.postgres = new EmbeddedPostgres(home);
  }

  /** Runs until this thread is interrupted or a vital part fails. Then call {@link #stop}. */
  void run(Distribution distribution) throws Failure, IOException, InterruptedException {
    SiteCertificate certificate = certificate();
    if (hasOrphans(home)) {
      out.println("Stopping what a killed launcher left running");
    }
    stop();
    var ports = new Ports(settings);
    List<Plan> plans = plans(ports);
    var library = LibraryFolder.open(home, settings.library());
    var password = new InitialPassword(home, settings.adminPassword());
    JdbcLogin database = settings.database();
    if (database != null) {
      database.check();
    }
    int postgresPort = ports.internal();
    if (database == null) {
      database = postgres.database(postgresPort);
    }
    RunFile.of(home).write(database);

    out.println("Starting Payara in " + home.root());
    var shared =
        new Shared(
            distribution.payara(home),
            group == null ? distribution.ear() : distribution.keptEar(home),
            database,
            password.variables(),
            Home.newSecret(),
            library.path(),
            KeyFile.of(home, group == null ? null : group.secret()),
            certificate);
    List<PayaraServer> servers = new ArrayList<>();
    for (Plan plan : plans) {
      servers.add(PayaraServer.launch(plan, shared, settings.origins(), ports));
    }
    // Payara needs the database only for the deployment, so the two start side by side.
    if (settings.database() == null) {
      out.println("Starting PostgreSQL");
      databaseProcess.add(postgres.start(distribution.postgres(home), postgresPort));
    }
    bringUp(servers);
    if (settings.database() == null) {
      postgres.auditOwner(postgresPort).take();
    }
    UpgradeNotices.print(database, out);
    var readyMessage = new ReadyMessage(plans, password, library, shared);
    if (group == null) {
      readyMessage.print(out);
      watch(new CompletableFuture<>(), servers, home);
    } else {
      MonitoredProcess first = servers.get(0).monitored();
      first.await("meet the other members", () -> haveMet(readyMessage, servers));
      readyMessage.print(out);
      superviseGroup(servers, group.restart(), shared, ports);
    }
  }

  /** Stops the servers side by side, and then the database, to which they write until the end. */
  void stop() throws IOException, InterruptedException {
    try {
      List<Future<Home>> stops = new ArrayList<>();
      for (Home each : home.withMembers()) {
        var stop =
            new FutureTask<>(
                () -> {
                  new PayaraProcess(each).stop(out);
                  return each;
                });
        new Thread(stop, "stop").start();
        stops.add(stop);
      }
      awaitAll(stops);
    } finally {
      postgres.stop();
    }
  }

  private static void awaitAll(List<Future<Home>> stops) throws IOException, InterruptedException {
    Throwable failure = null;
    for (Future<Home> stop : stops) {
      try {
        stop.get();
      } catch (ExecutionException e) {
        failure = Objects.requireNonNullElse(e.getCause(), e);
      }
    }
    if (failure != null) {
      throw new IOException(failure.getMessage(), failure);
    }
  }

  private @Nullable SiteCertificate certificate() throws Failure, IOException {
    Https https = settings.https();
    if (https == null) {
      return null;
    }
    var own = new OwnCertificate(settings.home());
    if (own.isUsedBy(https) && own.provide(Instant.now())) {
      out.println("Made a certificate of the node's own: " + https.certificate());
    }
    var certificate = SiteCertificate.read(https);
    certificate.warning(Instant.now()).ifPresent(warning -> out.println("Warning: " + warning));
    return certificate;
  }

  /** Whether a killed launcher has left processes running in a home. */
  static boolean hasOrphans(Home home) throws IOException {
    for (Home each : home.withMembers()) {
      if (new PayaraProcess(each).child().isRunning()) {
        return true;
      }
    }
    return new EmbeddedPostgres(home).isRunning();
  }

  private List<Plan> plans(Ports ports) throws Failure, IOException {
    if (group == null) {
      return List.of(new Plan(home, settings, null));
    }
    for (int index = 1; index < group.names().size(); index++) {
      ports.claim(settings.ofMember(index));
    }
    List<Plan> plans = new ArrayList<>();
    for (MemberSettings membership : group.memberships(home, ports)) {
      Home own = home.member(membership.name());
      plans.add(new Plan(own, settings.ofMember(plans.size()), membership));
    }
    return plans;
  }

  private void bringUp(List<PayaraServer> servers)
      throws Failure, IOException, InterruptedException {
    for (PayaraServer server : servers) {
      server.monitored().await("start", server.admin()::answers);
    }
    out.println("Deploying Lamina");
    var deployments = servers.stream().map(PayaraServer::deploy).toList();
    for (int index = 0; index < servers.size(); index++) {
      watch(deployments.get(index), servers, servers.get(index).plan().home());
      servers.get(index).awaitReady();
    }
  }

  private boolean haveMet(ReadyMessage readyMessage, List<PayaraServer> servers)
      throws Failure, IOException {
    checkAlive(servers);
    return readyMessage.allHaveMet();
  }

  /** Watches the members, restarts dead ones if asked to, and fails once none is left. */
  private void superviseGroup(
      List<PayaraServer> servers, boolean restart, Shared shared, Ports ports)
      throws Failure, IOException, InterruptedException {
    while (!servers.isEmpty()) {
      Thread.sleep(250);
      checkAlive(List.of());
      for (PayaraServer server : List.copyOf(servers)) {
        try {
          server.monitored().checkAlive();
        } catch (Failure death) {
          out.println(death.getMessage());
          servers.remove(server);
          if (restart) {
            servers.add(restartMember(server.plan(), shared, ports));
          }
        }
      }
    }
    throw new Failure("every member has ended");
  }

  /** Restarts a member. If it fails to come up, it is returned stopped, and so is tried again. */
  private PayaraServer restartMember(Plan plan, Shared shared, Ports ports)
      throws Failure, IOException, InterruptedException {
    Thread.sleep(RESTART_PAUSE.toMillis());
    out.println("Starting " + plan.name() + " again");
    // The origins of the command line may have been changed since.
    PayaraServer server = PayaraServer.launch(plan, shared, OriginFlags.NONE, ports);
    try {
      bringUp(List.of(server));
      out.println(plan.name() + " is back");
    } catch (Failure failure) {
      checkAlive(List.of());
      out.println(failure.getMessage());
      new PayaraProcess(plan.home()).stop(out);
    }
    return server;
  }

  /** Waits for a deployment into a home, and fails as soon as one of the processes has ended. */
  private void watch(Future<?> task, List<PayaraServer> servers, Home into)
      throws Failure, IOException, InterruptedException {
    while (true) {
      try {
        task.get(250, TimeUnit.MILLISECONDS);
        return;
      } catch (TimeoutException e) {
        checkAlive(servers);
      } catch (ExecutionException e) {
        // A process closes its sockets a moment before it is known to have ended.
        for (MonitoredProcess part : parts(servers)) {
          part.process().waitFor(1, TimeUnit.SECONDS);
        }
        checkAlive(servers);
        throw new Failure(
            "the deployment failed; see " + into.resolve("logs/server.log"),
            Objects.requireNonNullElse(e.getCause(), e));
      }
    }
  }

  private void checkAlive(List<PayaraServer> servers) throws Failure, IOException {
    for (MonitoredProcess part : parts(servers)) {
      part.checkAlive();
    }
  }

  private List<MonitoredProcess> parts(List<PayaraServer> servers) {
    List<MonitoredProcess> parts = new ArrayList<>();
    servers.forEach(server -> parts.add(server.monitored()));
    parts.addAll(databaseProcess);
    return parts;
  }
}
