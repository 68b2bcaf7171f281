package org.lamina.launcher;

import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells the administrator where the running node or group is. */
record ReadyMessage(
    List<PayaraServer.Plan> plans,
    InitialPassword password,
    LibraryFolder library,
    PayaraServer.Shared shared) {

  /** Whether every member on this machine lists all the others in its API. */
  boolean allHaveMet() {
    for (PayaraServer.Plan plan : plans) {
      String listed = readApi(plan, "group").orElse("");
      if (!plans.stream().allMatch(other -> listed.contains('"' + other.name() + '"'))) {
        return false;
      }
    }
    return true;
  }

  void print(PrintStream out) throws IOException {
    for (PayaraServer.Plan plan : plans) {
      if (plan.membership() != null) {
        out.println(plan.name());
      }
      String secure = secureConsole(plan.settings());
      out.println("  Console   " + (secure == null ? plan.console() : secure) + "  (user admin)");
      password.showOrDiscard(shared.database(), value -> out.println("  Password  " + value));
      if (secure != null) {
        out.println("  HTTP      " + plan.console());
      }
      out.println("  RTSP      " + plan.rtsp() + "/{origin}/{path}");
      if (readApi(plan, "origins/library").isEmpty()) {
        out.println("  Watch     " + plan.console() + "watch/library/" + library.example());
        out.println("  Play      " + plan.rtsp() + "/library/" + library.example());
        out.println("  Library   " + library.path());
      }
      out.println("  Logs      " + plan.home().resolve("logs"));
    }
    printHttps(plans.get(0).settings(), out);
    out.println("Lamina is ready. Ctrl-C stops it.");
  }

  private void printHttps(Settings settings, PrintStream out) throws IOException {
    Https https = settings.https();
    SiteCertificate certificate = shared.certificate();
    if (https == null || certificate == null) {
      return;
    }
    if (new OwnCertificate(settings.home()).isUsedBy(https)) {
      out.println("Browsers will ask about the node's own certificate. Its SHA-256 fingerprint is");
      out.println("  " + certificate.fingerprint());
    }
    if (!settings.httpBind().isLoopbackAddress()) {
      out.println(
          "Logins from other machines need HTTPS. Behind a reverse proxy, name its address in"
              + " LAMINA_TRUSTED_PROXIES.");
    }
  }

  private @Nullable String secureConsole(Settings settings) {
    Https https = settings.https();
    SiteCertificate certificate = shared.certificate();
    if (https == null || certificate == null) {
      return null;
    }
    String authority =
        certificate
            .hostName()
            // The node's own certificate is for its addresses too.
            .filter(
                name ->
                    settings.bind().isAnyLocalAddress()
                        || !new OwnCertificate(settings.home()).isUsedBy(https))
            .map(name -> name + ":" + https.port())
            .orElse(settings.authority(https.port()));
    return "https://" + authority + "/";
  }

  private Optional<String> readApi(PayaraServer.Plan plan, String route) {
    return Http.get(plan.console() + "api/v1/" + route, Map.of("Lamina-Launcher", shared.token()));
  }
}
