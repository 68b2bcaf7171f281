package org.lamina.adapter.source.rtsp.client;

import java.util.regex.Pattern;

/** The rate that an origin's SDP gives for a title, in its b=AS lines (RFC 8866, 5.8). */
final class StatedRate {
  private static final Pattern SECTION = Pattern.compile("(?m)^(?=m=)");
  private static final Pattern KILOBITS = Pattern.compile("(?mi)^b=AS: ?(\\d{1,7})\\s*$");

  private StatedRate() {}

  /** In bit/s: the tracks' sum, else the session's. 0 if that would leave the pictures out. */
  static long of(String sdp) {
    long session = 0;
    long tracks = 0;
    boolean whole = true;
    for (String section : SECTION.split(sdp, 0)) {
      long rate =
          KILOBITS
              .matcher(section)
              .results()
              .mapToLong(line -> 1000 * Long.parseLong(line.group(1)))
              .findFirst()
              .orElse(0);
      if (section.startsWith("m=")) {
        tracks += rate;
        whole &= rate > 0 || !section.startsWith("m=video");
      } else {
        session = rate;
      }
    }
    return whole && tracks > 0 ? tracks : session;
  }
}
