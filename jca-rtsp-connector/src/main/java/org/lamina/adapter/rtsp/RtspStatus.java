package org.lamina.adapter.rtsp;

import java.util.Arrays;
import org.lamina.media.Refusal;

/** The RTSP status of each kind of refusal (RFC 2326 section 7.1.1). */
public final class RtspStatus {
  private RtspStatus() {}

  public static int of(Refusal refusal) {
    return of(refusal.kind());
  }

  private static int of(Refusal.Kind kind) {
    return switch (kind) {
      case BAD_REQUEST -> 400;
      case LOGIN_NEEDED -> 401;
      case FORBIDDEN -> 403;
      case NOT_FOUND -> 404;
      case NOT_ACCEPTABLE -> 406;
      case GONE -> 410;
      case TOO_LARGE -> 413;
      case ADDRESS_TOO_LONG -> 414;
      case UNPLAYABLE -> 415;
      case BAD_PARAMETER -> 451;
      case NO_CAPACITY -> 453;
      case UNKNOWN_VIEWING -> 454;
      case WRONG_STATE -> 455;
      case OUT_OF_RANGE -> 457;
      case TRACK_NEEDED -> 459;
      case UNSUPPORTED_TRANSPORT -> 461;
      case INTERNAL_ERROR -> 500;
      case NOT_IMPLEMENTED -> 501;
      case SOURCE_FAILED -> 502;
      case UNAVAILABLE -> 503;
      case SOURCE_TIMED_OUT -> 504;
      case UNSUPPORTED_VERSION -> 505;
      case UNSUPPORTED_OPTION -> 551;
    };
  }

  /** A status that Lamina itself never gives counts as a failure of the server that gave it. */
  public static Refusal.Kind kindOf(int status) {
    return Arrays.stream(Refusal.Kind.values())
        .filter(kind -> of(kind) == status)
        .findFirst()
        .orElse(Refusal.Kind.SOURCE_FAILED);
  }
}
