package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Tells the administrator where the running node or group is. */
record Greeting(List<Server.Plan> plans, AdminPassword password, LibraryFolder library) {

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
      out.println("  Console   " + plan.console() + "  (user admin)");
      password.showOnce(value -> out.println("  Password  " + value + "  (shown once)"));
      out.println("  RTSP      " + plan.rtsp() + "/{origin}/{path}");
      if (!Http.isOk(plan.console() + "api/v1/origins/library", login())) {
        out.println("  Play      " + plan.rtsp() + "/library/" + library.example());
        out.println("  Library   " + library.path());
      }
      out.println("  Logs      " + plan.home().resolve("logs"));
    }
    out.println("Lamina is ready. Ctrl-C stops it.");
  }

  private Map<String, String> login() throws IOException {
    byte[] login = ("admin:" + password.value()).getBytes(UTF_8);
    return Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
  }
}
