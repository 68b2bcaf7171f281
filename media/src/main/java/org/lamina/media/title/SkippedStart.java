package org.lamina.media.title;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.time.MediaTime;

/**
 * How much of a trimmed file comes before its first usable key frame, and is not played. It stands
 * in the description's format line, which players pass over and child nodes keep.
 */
public final class SkippedStart {
  private static final String NAME = ";x-skipped=";
  private static final Pattern STATED = Pattern.compile(NAME + "(\\d{1,15})");

  private SkippedStart() {}

  /** To add to a format line; empty if nothing is skipped. */
  public static String parameter(long micros) {
    return micros > 0 ? NAME + micros : "";
  }

  public static MediaTime of(Description description) {
    Matcher stated = STATED.matcher(description.media());
    return stated.find() ? new MediaTime(Long.parseLong(stated.group(1))) : MediaTime.ZERO;
  }
}
