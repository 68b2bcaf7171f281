package org.lamina.node.viewing;

import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.WaitStats;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.link.PeerState;

/** Turns a viewing's running totals into counts, so that a long viewing counts as it goes. */
final class ViewingMeter {
  private final Counters counters;
  private final Subject subject;
  private final boolean library;
  private final Counts counted = new Counts();

  /**
   * @param peer the name of the peer that the viewer has proved to be, or null
   */
  ViewingMeter(Counters counters, String origin, boolean library, @Nullable String peer) {
    this.library = library;
    this.counters = counters;
    subject =
        peer != null && PeerState.isMember(peer)
            ? new Subject.Peer(peer)
            : new Subject.Origin(origin);
  }

  /** Whether the viewing is a relay for another member, which counts it under the real viewer. */
  boolean isRelay() {
    return subject instanceof Subject.Peer;
  }

  /** Counts the growth since the last call. Totals that arrive out of order add nothing. */
  synchronized void read(DeliveryStats delivery) {
    if (isRelay()) {
      raise(subject, Count.SENT, delivery.bytes());
      return;
    }
    raise(subject, Count.DELIVERED, delivery.bytes());
    raise(subject, Count.LIBRARY_DELIVERED, library ? delivery.bytes() : 0);
    raise(subject, Count.CACHED, delivery.cachedBytes());
    raise(subject, Count.PEER_DELIVERED, delivery.peerBytes());
    raise(Subject.NODE, Count.VIEWINGS, 1);
    WaitStats experience = delivery.experience();
    raise(Subject.NODE, Count.FREEZES, experience.freezes());
    raise(Subject.NODE, Count.FROZEN_MICROS, experience.frozenMicros());
    if (experience.startupMicros() != null) {
      raise(Subject.NODE, Count.STARTUPS, 1);
      raise(Subject.NODE, Count.STARTUP_MICROS, experience.startupMicros());
    }
  }

  private void raise(Subject of, Count count, long total) {
    long more = total - counted.get(count);
    if (more > 0) {
      counted.add(count, more);
      counters.add(of, count, more);
    }
  }
}
