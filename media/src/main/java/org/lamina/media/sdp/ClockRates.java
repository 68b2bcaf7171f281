package org.lamina.media.sdp;

import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** The RTP clock rates of payload formats, for descriptions that state none or a wrong one. */
final class ClockRates {
  private static final Pattern RATE = Pattern.compile("(?m)^(a=rtpmap:\\d+ [^/\\s]+)\\s*/\\s*\\d+");

  private ClockRates() {}

  /** The track at the rate that its format's RFC fixes, if that does. Players insist on it. */
  static Track standard(Track track) {
    int rate = fixed(track.encoding()).orElse(track.clockRate());
    return rate == track.clockRate()
        ? track
        : new Track(
            track.kind(),
            track.encoding(),
            rate,
            track.parameters(),
            track.control(),
            RATE.matcher(track.section()).replaceFirst("$1/" + rate));
  }

  /** For a format that is named without a rate. */
  static int usual(String encoding, String kind) {
    return fixed(encoding.toUpperCase(Locale.ROOT)).orElse(kind.equals("audio") ? 8000 : 90_000);
  }

  private static OptionalInt fixed(String encoding) {
    return switch (encoding) {
      case "H261", "H263", "H263-1998", "H263-2000", "H264", "H265", "H266" ->
          OptionalInt.of(90_000);
      case "JPEG", "VP8", "VP9", "AV1", "MPV", "MPA", "MP2T" -> OptionalInt.of(90_000);
      case "OPUS" -> OptionalInt.of(48_000);
      case "G722" -> OptionalInt.of(8000);
      default -> OptionalInt.empty();
    };
  }
}
