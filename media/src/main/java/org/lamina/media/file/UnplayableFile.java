package org.lamina.media.file;

import java.io.IOException;
import java.io.Serial;

/** Why a file is no title, in words that follow its name. */
public final class UnplayableFile extends IOException {
  @Serial private static final long serialVersionUID = 1L;

  private static final String HALF_COPIED = "it is cut short, or still being copied";

  public UnplayableFile(String cause) {
    super(cause);
  }

  public static UnplayableFile halfCopied() {
    return new UnplayableFile(HALF_COPIED);
  }

  public boolean isHalfCopied() {
    return HALF_COPIED.equals(getMessage());
  }

  public static UnplayableFile untilRemuxed(String cause) {
    return new UnplayableFile(cause + "; ffmpeg -i FILE -c copy NEW.mp4 makes a plain one");
  }

  public static UnplayableFile damagedAt(long offset) {
    return untilRemuxed("it is damaged at byte " + offset);
  }

  public static UnplayableFile damagedFrame() {
    return new UnplayableFile("a frame is damaged");
  }

  public static UnplayableFile damaged() {
    return new UnplayableFile("its tables are damaged");
  }
}
