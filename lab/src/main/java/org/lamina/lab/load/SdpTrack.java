package org.lamina.lab.load;

import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** As much of an SDP media section as a viewer needs. */
record SdpTrack(String url, int clockRate) {
  private static final Pattern CONTROL = Pattern.compile("(?m)^a=control:(\\S+)");
  private static final Pattern CLOCK = Pattern.compile("(?m)^a=rtpmap:\\d+ [^/]+/([1-9]\\d{0,8})");

  static List<SdpTrack> allOf(String sdp, String base) throws ProtocolException {
    String[] sections = sdp.split("\nm=", -1);
    List<SdpTrack> tracks = new ArrayList<>();
    for (int i = 1; i < sections.length; i++) {
      Matcher control = CONTROL.matcher(sections[i]);
      Matcher clock = CLOCK.matcher(sections[i]);
      if (!control.find() || !clock.find()) {
        throw new ProtocolException("a track has no a=control or no a=rtpmap");
      }
      tracks.add(new SdpTrack(join(base, control.group(1)), Integer.parseInt(clock.group(1))));
    }
    if (tracks.isEmpty()) {
      throw new ProtocolException("the description has no track");
    }
    return tracks;
  }

  private static String join(String base, String control) {
    if (control.startsWith("rtsp://")) {
      return control;
    }
    return base.endsWith("/") ? base + control : base + "/" + control;
  }
}
