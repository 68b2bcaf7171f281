package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Payara's administration port on loopback. Its password lasts for one run.
 *
 * @param member whether the server is an instance of a deployment group. No administration server
 *     runs for those: the launcher sends each the commands that one would
 */
record AdminPort(int port, String password, boolean member) {

  /** Whether the server has started and takes commands. */
  boolean answers() {
    return Http.get(url("uptime"), headers()).isPresent();
  }

  /** Waits as long as it takes: a deployment migrates the tables and reconciles the cache. */
  void deploy(Path ear) throws Failure, IOException {
    // The beans name the adapter after the deployment.
    String command =
        (member
                ? "_deploy?appprops=defaultAppName%3Dlamina:object-type%3Duser&target="
                    + MemberSettings.GROUP
                    + "&"
                : "deploy?")
            + "name=lamina&DEFAULT="
            + URLEncoder.encode(ear.toString(), UTF_8);
    String report = Http.post(url(command), headers(), Duration.ZERO);
    if (!report.contains("SUCCESS")) {
      String cause =
          report
              .replaceFirst("(?s)^.*?Error occurred during deployment: ", "")
              .replaceFirst("(?s)\\.? Please see server.log.*", "");
      if (cause.endsWith("Singleton StoredSecrets")) {
        cause =
            "the stored secrets could not be opened, and nothing has been changed. Is the key file"
                + " (secrets/secret-key, or LAMINA_SECRET_KEY_FILE) that of this database?";
      }
      throw new Failure(cause);
    }
  }

  /**
   * Stops the application while the broker, the pools and the log still work; on a signal they
   * would all stop at once.
   */
  void stopApplication() throws IOException {
    Http.post(
        url("disable?DEFAULT=lamina" + (member ? "&target=" + MemberSettings.GROUP : "")),
        headers(),
        Duration.ofSeconds(30));
  }

  /** The secret by which a group's instance recognizes commands from its administration server. */
  String indicator() {
    return DigestUtils.sha256Hex("indicator " + password);
  }

  private String url(String command) {
    return "http://" + Ports.LOOPBACK + ":" + port + "/__asadmin/" + command;
  }

  private Map<String, String> headers() {
    String login = Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
    // The user agent selects the format of the report.
    var headers = new HashMap<>(Map.of("X-Requested-By", "lamina", "User-Agent", "plain"));
    if (member) {
      headers.put("X-GlassFish-admin", indicator());
    } else {
      headers.put("Authorization", "Basic " + login);
    }
    return headers;
  }

  @Override
  public String toString() {
    return url("");
  }
}
