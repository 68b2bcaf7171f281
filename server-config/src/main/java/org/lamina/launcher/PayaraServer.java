package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** One run of one Payara: a single node's, or a member's. */
record PayaraServer(Plan plan, AdminPort admin, MonitoredProcess monitored) {

  /**
   * A server's home, its settings and its place in a group.
   *
   * @param membership null for a single node
   */
  record Plan(Home home, Settings settings, @Nullable MemberSettings membership) {
    String name() {
      return membership == null ? "Payara" : membership.name();
    }

    /** The console's URL on the plain HTTP port, which the launcher's own requests use too. */
    String console() {
      return "http://" + settings.httpAuthority() + "/";
    }

    String rtsp() {
      return "rtsp://" + settings.authority(settings.rtspPort());
    }
  }

  /**
   * What all servers of a launcher have in common.
   *
   * @param password the variables about the password of {@code admin}
   * @param token lets the launcher read the API during this run
   * @param certificate null without HTTPS
   */
  record Shared(
      Path payara,
      Path ear,
      JdbcLogin database,
      Map<String, String> password,
      String token,
      Path library,
      Path key,
      @Nullable SiteCertificate certificate) {
    @Override
    public String toString() {
      return "what the servers of " + database + " share";
    }
  }

  /** Configures the domain and starts the process, without waiting for it. */
  static PayaraServer launch(Plan plan, Shared shared, OriginFlags origins, Ports ports)
      throws IOException {
    Home home = plan.home();
    var admin = new AdminPort(ports.internal(), Home.newSecret(), plan.membership() != null);
    var process = new PayaraProcess(home);
    process.runFile().write(shared.database(), admin);
    var domain = new Domain(home.resolve("domain"), shared.payara(), plan.membership());
    domain.configure(plan.settings(), https(plan.settings(), shared), admin, ports.internal());
    Files.copy(shared.ear(), ear(home));
    ProcessBuilder command = domain.command(plan.settings().javaOptions());
    // The C library would keep freed memory in a heap for each of many threads.
    command.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
    describe(command.environment(), plan, shared, origins);
    return new PayaraServer(
        plan,
        admin,
        MonitoredProcess.start(
            plan.name(), process.child(), command, home.resolve("logs/jvm.log")));
  }

  /** Deploys the EAR on a thread of its own, since no interrupt ends a socket's read. */
  Future<Path> deploy() {
    Path ear = ear(plan.home());
    var deployment =
        new FutureTask<>(
            () -> {
              admin.deploy(ear);
              Files.delete(ear);
              return ear;
            });
    new Thread(deployment, "deployment").start();
    return deployment;
  }

  void awaitReady() throws Failure, IOException, InterruptedException {
    RunFile.of(plan.home()).markDeployed();
    monitored.await(
        "become ready", () -> Http.get(plan.console() + "health/ready", Map.of()).isPresent());
  }

  private static @Nullable HttpsListener https(Settings settings, Shared shared) {
    Https https = settings.https();
    SiteCertificate certificate = shared.certificate();
    return https == null || certificate == null
        ? null
        : new HttpsListener(settings.bind(), https.port(), certificate);
  }

  private static Path ear(Home home) {
    return home.resolve("domain/launcher/lamina.ear");
  }

  /** MicroProfile Config reads {@code lamina.db.url} from {@code LAMINA_DB_URL}, and so on. */
  private static void describe(
      Map<String, String> environment, Plan plan, Shared shared, OriginFlags origins) {
    Settings settings = plan.settings();
    environment.put("LAMINA_BIND", settings.bind().getHostAddress());
    environment.put("LAMINA_RTSP_PORT", Integer.toString(settings.rtspPort()));
    Integer rtspsPort = settings.rtspsPort();
    if (rtspsPort != null) {
      environment.put(Settings.RTSPS_PORT, rtspsPort.toString());
    }
    Https https = settings.https();
    if (https != null) {
      environment.put(Https.PORT, Integer.toString(https.port()));
      environment.put(Https.CERTIFICATE, https.certificate().toString());
      environment.put(Https.KEY, https.key().toString());
    }
    environment.put("LAMINA_CACHE_DIR", plan.home().resolve("cache").toString());
    environment.put("LAMINA_DB_URL", shared.database().url());
    environment.put("LAMINA_DB_USER", shared.database().user());
    environment.put("LAMINA_DB_PASSWORD", shared.database().password());
    environment.putAll(shared.password());
    environment.put("LAMINA_LAUNCHER_TOKEN", shared.token());
    environment.put("LAMINA_LIBRARY", shared.library().toString());
    environment.put(KeyFile.VARIABLE, shared.key().toString());
    origins.describe(environment);
    MemberSettings membership = plan.membership();
    if (membership == null) {
      environment.remove("LAMINA_MEMBER");
    } else {
      environment.put("LAMINA_MEMBER", membership.name());
      environment.put("LAMINA_GROUP_SECRET", membership.secret());
      environment.put(
          "LAMINA_MEMBER_URL",
          settings.bind().isAnyLocalAddress()
              ? "rtsp://" + membership.address().getHostString() + ":" + settings.rtspPort()
              : plan.rtsp());
    }
  }
}
