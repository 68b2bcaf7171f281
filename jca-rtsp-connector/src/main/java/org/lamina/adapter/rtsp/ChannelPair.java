package org.lamina.adapter.rtsp;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two ports, or interleaved channels, of one track. */
public record ChannelPair(int rtp, int rtcp) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,5})(?:\\s*-\\s*(\\d{1,5}))?");

  public static ChannelPair from(int rtp) {
    return new ChannelPair(rtp, rtp + 1);
  }

  /** Empty unless both numbers lie between the bounds. A lone number implies the next. */
  static Optional<ChannelPair> parse(String text, int min, int max) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      return Optional.empty();
    }
    int rtp = Integer.parseInt(form.group(1));
    int rtcp = form.group(2) == null ? rtp + 1 : Integer.parseInt(form.group(2));
    return Math.min(rtp, rtcp) >= min && Math.max(rtp, rtcp) <= max
        ? Optional.of(new ChannelPair(rtp, rtcp))
        : Optional.empty();
  }

  public boolean overlaps(ChannelPair other) {
    return rtp == other.rtp || rtp == other.rtcp || rtcp == other.rtp || rtcp == other.rtcp;
  }

  @Override
  public String toString() {
    return rtp + "-" + rtcp;
  }
}
