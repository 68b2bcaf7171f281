package org.lamina.media.title;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.time.MediaTime;

/**
 * The version of the file that a title is read from, which begins with the file's size. It stands
 * in the description's format line, which players pass over and child nodes keep.
 */
public final class FileStamp {
  private static final Pattern STATED = Pattern.compile(";x-file=((\\d{1,15})-[\\w-]+)");

  private FileStamp() {}

  /** Empty for a title that is no file. */
  public static String of(Description description) {
    Matcher stated = STATED.matcher(description.media());
    return stated.find() ? stated.group(1) : "";
  }

  /** The file's mean rate; 0 for a title that is no file. */
  public static long bitsPerSecond(Description description) {
    Matcher stated = STATED.matcher(description.media());
    MediaTime duration = description.duration();
    return duration == null || duration.micros() <= 0 || !stated.find()
        ? 0
        : Math.round(Byte.SIZE * Double.parseDouble(stated.group(2)) / duration.seconds());
  }
}
