package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells the administrator where the running node or group is.
 *
 * @param certificate null without HTTPS
 */
record Greeting(
    List<Server.Plan> plans,
    AdminPassword password,
    LibraryFolder library,
    @Nullable SiteCertificate certificate) {

  /** Whether every member lists all of this machine's. */
  boolean allHaveMet() throws IOException {
    for (Server.Plan plan : plans) {
      String listed = Http.text(plan.console() + "api/v1/group", login());
      if (!plans.stream().allMatch(other -> listed.contains('"' + other.name() + '"'))) {
        return false;
      }
    }
    return true;
  }

  void print(PrintStream out) throws IOException {
    for (Server.Plan plan : plans) {
      if (plan.seat() != null) {
        out.println(plan.name());
      }
      String secure = secureConsole(plan.settings());
      out.println("  Console   " + (secure == null ? plan.console() : secure) + "  (user admin)");
      password.showOnce(value -> out.println("  Password  " + value + "  (shown once)"));
      if (secure != null) {
        out.println("  HTTP      " + plan.console());
      }
      out.println("  RTSP      " + plan.rtsp() + "/{origin}/{path}");
      if (!Http.isOk(plan.console() + "api/v1/origins/library", login())) {
        out.println("  Play      " + plan.rtsp() + "/library/" + library.example());
        out.println("  Library   " + library.path());
      }
      out.println("  Logs      " + plan.home().resolve("logs"));
    }
    out.println("Lamina is ready. Ctrl-C stops it.");
  }

  private @Nullable String secureConsole(Settings settings) {
    Https https = settings.https();
    if (https == null || certificate == null) {
      return null;
    }
    String authority =
        certificate
            .hostName()
            .map(name -> name + ":" + https.port())
            .orElse(settings.authority(https.port()));
    return "https://" + authority + "/";
  }

  private Map<String, String> login() throws IOException {
    byte[] login = ("admin:" + password.value()).getBytes(UTF_8);
    return Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
  }
}
