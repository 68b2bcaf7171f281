package org.lamina.media.timeline;

/** Whether a fill's frames are known to stand at their true times. Only then are they stored. */
final class PlacementConfidence {
  private boolean doubted;
  private boolean proved;
  private boolean lost;
  private boolean stamped;

  /** The origin's statement of its starting position is missing or implausible. */
  void doubt() {
    doubted = true;
  }

  /** A frame whose true time is known has settled the starting position. */
  void prove() {
    proved = true;
  }

  /** The tracks' times no longer hang together, whatever the start was. */
  void lose() {
    lost = true;
  }

  /** The frames say when they were recorded. */
  void stamp() {
    stamped = true;
    proved = true;
  }

  boolean isStamped() {
    return stamped;
  }

  boolean isPlaced() {
    return !lost && (proved || !doubted);
  }
}
