package org.lamina.node.count;

import java.util.Locale;
import java.util.UUID;
import org.lamina.media.title.TitleName;

/** What a count is of. */
public sealed interface Subject {
  Subject NODE = new Node();

  /** The node as a whole. */
  record Node() implements Subject {}

  /** An origin, by its name. */
  record Origin(String name) implements Subject {}

  /** A registered peer, or another member of the group. */
  record Peer(String name) implements Subject {}

  /** A title's segments that have left the disk for one cause. */
  record Eviction(UUID id, TitleName title, Cause cause) implements Subject {}

  /** Why segments leave the disk. */
  enum Cause {
    SPACE,
    PURGED,
    CHANGED,
    MOVED,
    DAMAGED;

    /** As the table and the metrics have it. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
