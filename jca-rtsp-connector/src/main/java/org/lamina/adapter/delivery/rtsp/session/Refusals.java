package org.lamina.adapter.delivery.rtsp.session;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.media.Refusal;

/** Which requests are refused whatever their method, and how a refusal is answered and logged. */
final class Refusals {
  private static final Logger LOG = Logger.getLogger(Refusals.class.getName());

  private static final Predicate<String> IS_CSEQ = Pattern.compile("\\d{1,10}").asMatchPredicate();

  private Refusals() {}

  static void requireSupported(Request request) throws Refusal {
    if (!request.version().equals(Request.VERSION)) {
      throw new Refusal(
          request.version().startsWith("RTSP/")
              ? Refusal.Kind.UNSUPPORTED_VERSION
              : Refusal.Kind.BAD_REQUEST,
          "this port speaks RTSP/1.0, not " + request.version());
    }
    if (cseq(request).isEmpty()) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "the CSeq header is missing or not a number");
    }
    String unknown = unknownOptions(request.headers());
    if (!unknown.isEmpty()) {
      throw new Refusal(Refusal.Kind.UNSUPPORTED_OPTION, "unsupported option: " + unknown);
    }
  }

  /**
   * The body gives the cause of a 4xx. That of a 5xx may name an origin, so only a peer is told it.
   */
  static Response answer(RequestReader requests, String what, Headers request, Refusal refusal) {
    int status = RtspStatus.of(refusal);
    // Every player with an account asks once without it.
    boolean routine = refusal.howToLogIn().isPresent() && request.first("Authorization").isEmpty();
    String cause = requests.printable(refusal.getMessage());
    LOG.log(
        routine ? Level.FINE : Level.WARNING,
        () -> requests.sender() + " " + requests.printable(what) + ": " + status + ", " + cause);
    Headers headers = new Headers();
    refusal.howToLogIn().ifPresent(how -> headers.add("WWW-Authenticate", how));
    if (refusal.is(Refusal.Kind.UNSUPPORTED_OPTION)) {
      String unknown = unknownOptions(request);
      headers.add("Unsupported", unknown.isEmpty() ? PlayRequest.ONVIF_REPLAY : unknown);
    }
    return status >= 500 && requests.registeredPeer(request).isEmpty()
        ? new Response(status, headers, "")
        : new Response(
            status, headers.add("Content-Type", "text/plain; charset=UTF-8"), cause + "\r\n");
  }

  private static String unknownOptions(Headers headers) {
    return Stream.of("Require", "Proxy-Require")
        .flatMap(name -> headers.all(name).stream())
        .flatMap(tags -> Arrays.stream(tags.split("[, ]+", 0)))
        .filter(tag -> !tag.equals(PlayRequest.ONVIF_REPLAY))
        .collect(Collectors.joining(", "));
  }

  static Optional<String> cseq(Request request) {
    return request.headers().first("CSeq").filter(IS_CSEQ);
  }
}
