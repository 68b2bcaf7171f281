package org.lamina.node.planner.peer;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.PeerState;

/** What one peer has been asked about one title, and what it has replied. */
final class PeerExchange {
  /** A peer that lacks a needed block is asked again no sooner than it could have gained one. */
  private static final Duration AGAIN = Duration.ofSeconds(2);

  /** Most peers have nothing of most titles, and are asked ever more seldom. */
  private static final int MAX_DOUBLINGS = 3;

  /** How long a reply is waited for when that costs nothing. */
  private static final Duration UNHURRIED = Duration.ofSeconds(5);

  /** A peer does not say when the check of its copy is over, so it is asked again this often. */
  private static final Duration CHECK_INTERVAL = Duration.ofMillis(100);

  private static final Duration CHECK_PATIENCE = Duration.ofSeconds(5);

  private final PeerState peer;
  private final PeerOffers offers;
  private SlotSet slotsAsked = new SlotSet();
  private Instant asked = Instant.MIN;

  /** The id of the query whose reply is awaited, or 0. */
  private long awaited;

  private int emptyRepliesInARow;

  /** Whether the awaited reply has only said that the peer is checking its copy. */
  private boolean checking;

  /** When this node stops waiting for the peer's check; null until the peer has told of one. */
  private @Nullable Instant checkDeadline;

  PeerExchange(PeerState peer, CachedTitle title) {
    this.peer = peer;
    offers = new PeerOffers(title);
  }

  PeerState peer() {
    return peer;
  }

  PeerOffers offers() {
    return offers;
  }

  Instant lastAsked() {
    return asked;
  }

  /** Whether the peer has not been asked about one of some slots, or may have gained one since. */
  boolean isWorthAsking(List<Integer> slots, Instant now) {
    Duration pause =
        AGAIN.multipliedBy(1L << Math.min(MAX_DOUBLINGS, Math.max(0, emptyRepliesInARow - 1)));
    boolean mayRepeat = awaited == 0 && !now.isBefore(asked.plus(pause));
    return (checking && !now.isBefore(asked.plus(CHECK_INTERVAL)))
        || slots.stream()
            .anyMatch(slot -> !slotsAsked.contains(slot) || (mayRepeat && lacks(slot)));
  }

  void asked(long query, SlotSet slots, Instant now) {
    awaited = query;
    slotsAsked = slots;
    asked = now;
    checking = false;
  }

  /**
   * Until when to wait for a reply about a slot before looking again; empty if none is worth
   * waiting for. A peer whose reply is overdue is noted as silent.
   *
   * @param pressed whether waiting delays a viewer whom the origin could serve
   */
  Optional<Instant> awaitReply(int slot, boolean pressed, Instant now) {
    if (awaited == 0 || offers.knows(slot)) {
      return Optional.empty();
    }
    Instant usual = asked.plus(pressed ? peer.patience() : UNHURRIED);
    Instant deadline =
        checkDeadline != null && checkDeadline.isAfter(usual) ? checkDeadline : usual;
    if (!now.isBefore(deadline)) {
      peer.overdue();
      return Optional.empty();
    }
    Instant askAgain = asked.plus(CHECK_INTERVAL);
    return Optional.of(
        checking && askAgain.isAfter(now) && askAgain.isBefore(deadline) ? askAgain : deadline);
  }

  boolean awaitsCheck(Instant now) {
    return awaited != 0 && checkDeadline != null && now.isBefore(checkDeadline);
  }

  /** The peer is checking its copy. Says whether to go on waiting, and so to ignore this reply. */
  boolean deferToCheck(long query, Instant now) {
    if (awaited != query) {
      return false;
    }
    if (checkDeadline == null) {
      checkDeadline = now.plus(CHECK_PATIENCE);
    }
    checking |= awaitsCheck(now);
    return awaitsCheck(now);
  }

  void replied(long query, SlotSet slots, PeerHoldings reply, Instant now) {
    offers.take(slots, reply, now);
    emptyRepliesInARow = reply.equals(PeerHoldings.NONE) ? emptyRepliesInARow + 1 : 0;
    if (awaited == query) {
      awaited = 0;
    }
  }

  private boolean lacks(int slot) {
    return offers.match() != PeerOffers.Match.OTHER
        && offers
            .in(slot)
            .filter(offered -> offered.layers() == offered.block().layers())
            .isEmpty();
  }
}
