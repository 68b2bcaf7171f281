package org.lamina.media.sdp;

/** The payload types that need no rtpmap (RFC 3551 section 6). */
final class StaticPayloads {
  private StaticPayloads() {}

  /** In an rtpmap's form. For a type that is not listed, the usual clock of its kind of media. */
  static String rtpmap(int payloadType, String kind) {
    return switch (payloadType) {
      case 0 -> "PCMU/8000";
      case 6 -> "DVI4/16000";
      case 8 -> "PCMA/8000";
      case 10, 11 -> "L16/44100";
      case 14 -> "MPA/90000";
      case 16 -> "DVI4/11025";
      case 17 -> "DVI4/22050";
      case 26 -> "JPEG/90000";
      case 32 -> "MPV/90000";
      case 33 -> "MP2T/90000";
      default -> kind.equals("audio") ? "UNKNOWN/8000" : "UNKNOWN/90000";
    };
  }
}
