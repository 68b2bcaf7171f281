package org.lamina.node.planner;

import java.time.Instant;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.PeerState;

/** The inquiries about one title, from the first need of it until there is none. */
final class Survey {
  /** What one peer has been asked, and has replied. */
  static final class Talk {
    final Offers offers;
    BitSet window = new BitSet();
    Instant asked = Instant.MIN;
    long awaited;

    /** How many replies in a row have offered nothing. */
    int blanks;

    /** Whether the awaited reply has only said that the peer is checking its copy. */
    boolean checking;

    @Nullable Instant checkingSince;

    Talk(CachedTitle title) {
      offers = new Offers(title);
    }
  }

  final CachedTitle title;
  final Map<PeerState, Talk> talks = new LinkedHashMap<>();

  /** When a block was last needed. */
  Instant needed;

  /** Whether the title, being empty, has taken some peer's footage for its own. */
  boolean adopted;

  Survey(CachedTitle title, Instant now) {
    this.title = title;
    needed = now;
  }
}
