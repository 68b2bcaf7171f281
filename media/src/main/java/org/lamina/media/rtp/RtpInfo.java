package org.lamina.media.rtp;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One track's entry in an RTP-Info header (RFC 2326 section 12.33).
 *
 * @param rtpTime the timestamp that stands for the start of the answer's Range, as 32 raw bits
 */
public record RtpInfo(String url, @Nullable Integer sequence, @Nullable Integer rtpTime) {
  /** A URL may hold commas and semicolons, so only these words separate. */
  private static final Pattern ENTRY =
      Pattern.compile(",\\s*+(?=url\\s*+=)|(?<=\\d);\\s*+(?=url\\s*+=)", Pattern.CASE_INSENSITIVE);

  private static final Pattern FIELD =
      Pattern.compile(
          "(?:^|;\\s*+|\\s)(seq|rtptime)\\s*+=\\s*+(-?\\d{1,18})(?=[;,\\s]|$)",
          Pattern.CASE_INSENSITIVE);

  public static List<RtpInfo> parse(String header) {
    return ENTRY.splitAsStream(header).filter(e -> !e.isBlank()).map(RtpInfo::parseEntry).toList();
  }

  public static String format(List<RtpInfo> entries) {
    return entries.stream().map(RtpInfo::toString).collect(Collectors.joining(","));
  }

  private static RtpInfo parseEntry(String entry) {
    Integer sequence = null;
    Integer rtpTime = null;
    int urlEnd = entry.length();
    Matcher field = FIELD.matcher(entry);
    while (field.find()) {
      urlEnd = Math.min(urlEnd, field.start());
      int value = (int) Long.parseLong(field.group(2));
      if (field.group(1).equalsIgnoreCase("seq")) {
        sequence = value & 0xffff;
      } else {
        rtpTime = value;
      }
    }
    String url = entry.substring(0, urlEnd).strip().replaceFirst("(?i)^url\\s*=\\s*", "");

    return new RtpInfo(url.replaceAll("^\"|\"$", ""), sequence, rtpTime);
  }

  @Override
  public String toString() {
    return "url="
        + url
        + (sequence == null ? "" : ";seq=" + sequence)
        + (rtpTime == null ? "" : ";rtptime=" + Integer.toUnsignedString(rtpTime));
  }
}
