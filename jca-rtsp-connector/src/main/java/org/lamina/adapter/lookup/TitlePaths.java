package org.lamina.adapter.lookup;

import java.util.regex.Pattern;
import org.lamina.media.Refusal;
import org.lamina.media.title.ParentSegments;

/** Which paths may name a title. */
public final class TitlePaths {
  public static final int MAX_LENGTH = 4000;

  /** Players put the track before the query, after it, or after it and repeat the query. */
  public static final Pattern TRACK = Pattern.compile("(.*)/trackID=(\\d{1,3})/?(\\?.*)?");

  private TitlePaths() {}

  /** Returns a path if a viewer could ask for it as a title. */
  static String requireTitle(String path) throws Refusal {
    requirePrintable(path);
    requireInsideOrigin(path);
    if (TRACK.matcher("/" + path).matches()) {
      throw namesATrack();
    }
    return path;
  }

  public static void requirePrintable(String url) throws Refusal {
    for (int i = 0; i < url.length(); i++) {
      char c = url.charAt(i);
      if (Character.isISOControl(c) || c == ' ' || c == 0xfffd) {
        throw new Refusal(
            Refusal.Kind.BAD_REQUEST,
            "the URL has a space, a control character, or bytes that are not UTF-8");
      }
    }
  }

  public static void requireInsideOrigin(String path) throws Refusal {
    requireAtMost(MAX_LENGTH, path);
    if (ParentSegments.areIn(path.split("\\?", 2)[0])) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "the path has a \"..\" segment");
    }
  }

  /** The refusal names {@link #MAX_LENGTH}, the limit of the URL that a viewer was given. */
  public static void requireAtMost(int length, String url) throws Refusal {
    if (url.length() > length) {
      throw new Refusal(
          Refusal.Kind.ADDRESS_TOO_LONG, "the URL is longer than " + MAX_LENGTH + " characters");
    }
  }

  public static Refusal namesATrack() {
    return new Refusal(Refusal.Kind.NOT_FOUND, "the URL names a track, not a title");
  }
}
