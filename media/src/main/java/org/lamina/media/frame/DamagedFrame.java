package org.lamina.media.frame;

/**
 * A frame's file has changed since it was mapped. If it was cut short, the JVM may throw an {@link
 * InternalError} in place of this.
 */
public final class DamagedFrame extends RuntimeException {
  public static final String CAUSE = "a segment file was damaged while it was being played";

  private static final long serialVersionUID = 1;

  DamagedFrame() {
    super(CAUSE);
  }
}
