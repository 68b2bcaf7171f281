package org.lamina.node.diagnosis;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.adapter.api.RangeSupport;
import org.lamina.adapter.api.Trouble.Kind;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.node.planner.catalog.RecordingTimes;

/** Puts what an origin did into an administrator's words. */
final class TroubleWording {
  private record Hint(Pattern sign, String advice) {
    Hint(String sign, String advice) {
      this(Pattern.compile(sign, Pattern.CASE_INSENSITIVE), advice);
    }
  }

  /** The troubles that keep a name from being a title at all. */
  static final Set<Kind> UNDESCRIBED = Set.of(Kind.NOT_DESCRIBED, Kind.UNPLAYABLE);

  /** The troubles that a description with a duration disproves, or that the next fetch mends. */
  private static final Set<String> NO_OBSTACLE =
      Stream.of(
              Kind.NOT_DESCRIBED,
              Kind.UNPLAYABLE,
              Kind.NO_END,
              Kind.UNCHECKED,
              Kind.LEAPT,
              Kind.SHARED_READER,
              Kind.CHANGED,
              Kind.DAMAGED,
              Kind.DAMAGED_FILE)
          .map(RecentReasons::idOf)
          .collect(Collectors.toSet());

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

  private TroubleWording() {}

  /**
   * @param kept the title's reasons, with those that hold first
   */
  static Diagnosis described(Description title, List<Reason> kept) {
    long tracks = title.media().lines().filter(line -> line.startsWith("m=")).count();
    String has = tracks + (tracks == 1 ? " track" : " tracks");
    MediaTime duration = title.duration();
    if (duration == null) {
      return new Diagnosis(
          true,
          "The server describes a source with " + has + " and no duration.",
          "It will be relayed, and not cached. To cache a recording, add starttime and endtime to its path.",
          false,
          kept);
    }
    String found =
        "The server describes a title with %s, %d s long. "
            .formatted(has, Math.round(duration.seconds()));
    return kept.stream()
        .filter(reason -> reason.holds() && !NO_OBSTACLE.contains(reason.kind()))
        .findFirst()
        .map(
            reason ->
                new Diagnosis(
                    true,
                    found + "When it was last fetched, not all was cached: " + reason.cause() + ".",
                    reason.kind().equals(RecentReasons.idOf(Kind.ORIGIN_FAILED))
                        ? "The server answers now. Play or preload the title to try again."
                        : reason.advice(),
                    false,
                    kept))
        .orElseGet(
            () -> new Diagnosis(true, found + "It can be cached.", edits(title), true, kept));
  }

  /** What a title's checks cannot see. A recording is not edited. */
  private static String edits(Description title) {
    return title.validity().validator().isEmpty() && RecordingTimes.of(title).isEmpty()
        ? "The server gives no Last-Modified, so an edit that keeps the length and the last key"
            + " frames can go unnoticed. After such an edit, purge the title or give it a new name."
        : "";
  }

  /** Adds what a file's web server can do, and what it costs if that is little. */
  static Diagnosis withRanges(Diagnosis file, RangeSupport support) {
    String ranges =
        switch (support.rangesPerRequest()) {
          case 0 -> "ignores Range";
          case 1 -> "sends one range in a request";
          default -> "sends several ranges in a request";
        };
    String validator = support.strongValidator() ? "a strong validator" : "no strong validator";
    String advice =
        !support.strongValidator()
            ? " Each file is downloaded whole before it plays, and again at each check."
                + " Have the server send ETag or Last-Modified."
            : support.allowsRanges()
                ? ""
                : " Each file is downloaded whole before it plays. Have the server send ranges.";
    return new Diagnosis(
        file.ok(),
        file.finding() + " The server " + ranges + ", and gives " + validator + ".",
        (file.advice() + advice).strip(),
        file.cacheable(),
        file.reasons());
  }

  /** What to do about a trouble: the remedy for the origin's very answer, where there is one. */
  static String advice(Kind kind, String cause) {
    return kind == Kind.NOT_DESCRIBED ? hint(cause).orElse(kind.advice()) : kind.advice();
  }

  /** A server that has no title at its root has still answered. */
  static Diagnosis refused(String cause, boolean noPath) {
    Matcher status = STATUS.matcher(cause);
    if (noPath && status.find() && status.group(1).matches("40[045]|41\\d|451")) {
      return onlyAnswers();
    }
    return Diagnosis.ofServer(
        false,
        cause.substring(0, 1).toUpperCase(Locale.ROOT) + cause.substring(1) + ".",
        hint(cause).orElse(""));
  }

  /** A server may ask for a login only when it is asked for something that it has. */
  static Diagnosis onlyAnswers() {
    return Diagnosis.ofServer(
        true,
        "The server answers. Not checked: the user name and the password, and whether it serves anything.",
        "Give the path of a title or a web object to test those.");
  }

  private static Optional<String> hint(String cause) {
    return HINTS.stream()
        .filter(hint -> hint.sign().matcher(cause).find())
        .map(Hint::advice)
        .findFirst();
  }
}
