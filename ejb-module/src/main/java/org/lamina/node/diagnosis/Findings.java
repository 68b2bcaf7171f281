package org.lamina.node.diagnosis;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.node.view.Diagnosis;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.MediaTime;

/** Puts what an origin did into an administrator's words. */
final class Findings {
  private record Hint(String sign, String advice) {}

  private static final Pattern STATUS = Pattern.compile("answered \\w+ with (\\d{3})");

  private static final List<Hint> HINTS =
      List.of(
          new Hint(
              "host name .*unknown",
              "Check the spelling of the host, and that this node's DNS knows it."),
          new Hint(
              "connection refused",
              "The machine is there, but nothing listens on that port. Check the port, which is usually 554 or 8554 for RTSP, and that the server is running."),
          new Hint(
              "certificate|pkix|handshake|ssl|tls",
              "Check that the address has the host name in the server's certificate, and that this node trusts its issuer."),
          new Hint(
              "timed out|no route|unreachable",
              "Nothing came back. Check the address, and any firewall between this node and the origin."),
          new Hint("with 401", "Check the user name and the password."),
          new Hint(
              "with 403",
              "The server does not let this node, or this user, have it. Check its access rules."),
          new Hint(
              "with 404",
              "The server is reachable, but has nothing at that path. The path is added to the origin's address."),
          new Hint("with (453|503)", "The server is busy. Set the most sessions that it allows."),
          new Hint(
              "loop",
              "Two nodes name each other as their origin. One of them must name the real server."),
          new Hint(
              "did not answer|closed the connection|rtsp",
              "Something listens on that port, but may not be an RTSP server. Check the port."));

  private Findings() {}

  static Diagnosis described(Description title) {
    long tracks = title.media().lines().filter(line -> line.startsWith("m=")).count();
    String has = tracks + (tracks == 1 ? " track" : " tracks");
    MediaTime duration = title.duration();
    return duration == null
        ? new Diagnosis(
            true,
            "The server describes a source with " + has + " and no duration.",
            "It will be relayed, and not cached.")
        : new Diagnosis(
            true,
            "The server describes a title with "
                + has
                + ", "
                + Math.round(duration.seconds())
                + " s long. It can be cached.",
            "");
  }

  /** A server that has no title at its root has still answered. */
  static Diagnosis refused(String cause, boolean noPath) {
    Matcher status = STATUS.matcher(cause);
    if (noPath && status.find() && status.group(1).matches("40[045]|41\\d|451")) {
      return new Diagnosis(
          true, "The server answers.", "Give the path of a title to test it fully.");
    }
    String advice =
        HINTS.stream()
            .filter(
                hint ->
                    Pattern.compile(hint.sign(), Pattern.CASE_INSENSITIVE).matcher(cause).find())
            .map(Hint::advice)
            .findFirst()
            .orElse("");
    return new Diagnosis(
        false, cause.substring(0, 1).toUpperCase(Locale.ROOT) + cause.substring(1) + ".", advice);
  }
}
