package org.lamina.rtsp.library;

import java.io.Serial;

/** Why a file is no title, in words that follow its name. */
final class Unplayable extends Exception {
  @Serial private static final long serialVersionUID = 1L;

  Unplayable(String cause) {
    super(cause, null, false, false);
  }

  static Unplayable halfCopied() {
    return new Unplayable("it is cut short, or still being copied");
  }

  static Unplayable damaged() {
    return new Unplayable("its tables are damaged");
  }
}
