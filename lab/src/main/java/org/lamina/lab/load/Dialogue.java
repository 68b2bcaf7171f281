package org.lamina.lab.load;

import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A viewer's side of RTSP, with no socket: DESCRIBE, a SETUP for each track, PLAY, keep-alives. */
final class Dialogue {
  interface Receiver {
    /** Makes ready to receive a track, and returns the Transport header that asks for it. */
    String open(SdpTrack track) throws IOException;

    /** Takes the server's Transport header for the track that was opened last. */
    void granted(String transport) throws IOException;
  }

  private static final Pattern SESSION =
      Pattern.compile("([^;\\s]+)(?:\\s*;\\s*timeout=(\\d{1,6}))?");

  private final Visit visit;
  private final Receiver receiver;
  private String base;
  private List<SdpTrack> tracks = List.of();
  private int tracksSetUp;
  private int sequence;
  private String lastMethod = "";
  private String sessionHeader = "";
  private Duration timeout = Duration.ofSeconds(60);
  private boolean playing;

  Dialogue(Visit visit, Receiver receiver) {
    this.visit = visit;
    this.receiver = receiver;
    base = visit.title().toString();
  }

  String describe() {
    return request("DESCRIBE", base, "Accept: application/sdp\r\n");
  }

  /** Takes an answer, and returns the next request, or an empty string when none is needed. */
  String next(Answer answer) throws IOException {
    if (!answer.ok()) {
      throw new ProtocolException(lastMethod + " was answered " + answer.statusLine());
    }
    switch (lastMethod) {
      case "DESCRIBE" -> {
        base = answer.header("content-base").orElse(base);
        tracks = SdpTrack.allOf(answer.body(), base);
      }
      case "SETUP" -> {
        joinSession(answer);
        receiver.granted(answer.header("transport").orElse(""));
      }
      default -> {
        playing = true;
        return "";
      }
    }
    if (tracksSetUp < tracks.size()) {
      SdpTrack track = tracks.get(tracksSetUp++);
      return request("SETUP", track.url(), "Transport: " + receiver.open(track) + "\r\n");
    }
    return play(visit.position());
  }

  String play(Duration position) {
    double seconds = position.toMillis() / 1e3;
    return request("PLAY", base, String.format(Locale.ROOT, "Range: npt=%.3f-\r\n", seconds));
  }

  String keepAlive() {
    return request("GET_PARAMETER", base, "");
  }

  String teardown() {
    return request("TEARDOWN", base, "");
  }

  Duration keepAliveInterval() {
    return timeout.dividedBy(3);
  }

  boolean playing() {
    return playing;
  }

  String lastMethod() {
    return lastMethod;
  }

  private void joinSession(Answer answer) throws ProtocolException {
    Matcher session = SESSION.matcher(answer.header("session").orElse(""));
    if (!session.lookingAt()) {
      throw new ProtocolException("SETUP was answered without a session");
    }
    sessionHeader = "Session: " + session.group(1) + "\r\n";
    if (session.group(2) != null) {
      timeout = Duration.ofSeconds(Long.parseLong(session.group(2)));
    }
  }

  private String request(String method, String url, String headers) {
    lastMethod = method;
    sequence++;
    return method
        + " "
        + url
        + " RTSP/1.0\r\nCSeq: "
        + sequence
        + "\r\nUser-Agent: lamina-lab\r\n"
        + sessionHeader
        + headers
        + "\r\n";
  }
}
