package org.lamina.rtsp.library;

import java.io.Serial;

/** Why a file is no title, in words that follow its name. */
final class Unplayable extends Exception {
  @Serial private static final long serialVersionUID = 1L;

  private static final String HALF_COPIED = "it is cut short, or still being copied";

  Unplayable(String cause) {
    super(cause, null, false, false);
  }

  static Unplayable halfCopied() {
    return new Unplayable(HALF_COPIED);
  }

  boolean isHalfCopied() {
    return HALF_COPIED.equals(getMessage());
  }

  static Unplayable untilRemuxed(String cause) {
    return new Unplayable(cause + "; ffmpeg -i FILE -c copy NEW.mp4 makes a plain one");
  }

  static Unplayable damaged() {
    return new Unplayable("its tables are damaged");
  }
}
