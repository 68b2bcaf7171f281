package org.lamina.media.title;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.time.MediaTime;

/**
 * The version of the file that a title is read from, which begins with the file's size. It stands
 * in the description's format line, which players pass over and child nodes keep.
 */
public final class FileStamp {
  /** Its name in a track's format line. */
  public static final String PARAMETER = "x-file";

  private static final Pattern STATED = Pattern.compile("[; ]" + PARAMETER + "=([\\w-]+)");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,15})-.*");

  private FileStamp() {}

  /** Empty for a title that is no file. */
  public static String of(Description description) {
    Matcher stated = STATED.matcher(description.media());
    return stated.find() ? stated.group(1) : "";
  }

  /** The file's mean rate; 0 for a title that is no file. */
  public static long bitsPerSecond(Description description) {
    MediaTime duration = description.duration();
    return duration == null ? 0 : bitsPerSecond(of(description), duration);
  }

  /** The same by a stamp. */
  public static long bitsPerSecond(String stamp, MediaTime duration) {
    Matcher size = SIZE.matcher(stamp);
    return duration.micros() > 0 && size.matches()
        ? Math.round(Byte.SIZE * Double.parseDouble(size.group(1)) / duration.seconds())
        : 0;
  }
}
