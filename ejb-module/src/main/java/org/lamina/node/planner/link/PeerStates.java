package org.lamina.node.planner.link;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.lamina.adapter.api.Peer;
import org.lamina.node.planner.snapshot.PeerSummary;

/** The node's peers by name: those registered, and the other members of its group. */
public final class PeerStates {
  private final Map<String, PeerState> byName = new TreeMap<>();
  private String self = "";

  /**
   * Returns those that are gone, or no longer as they were.
   *
   * @param ownName this node's name as a member
   */
  public List<PeerState> use(List<Peer> peers, String ownName) {
    self = PeerSummary.MEMBER + ownName;
    List<PeerState> gone =
        byName.values().stream().filter(known -> !peers.contains(known.peer())).toList();
    gone.forEach(known -> byName.remove(known.name()));
    peers.forEach(peer -> byName.computeIfAbsent(peer.name(), absent -> new PeerState(peer)));
    gone.forEach(old -> named(old.name()).ifPresent(next -> next.countOnFrom(old)));
    return gone;
  }

  public Optional<PeerState> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  public Collection<PeerState> all() {
    return Collections.unmodifiableCollection(byName.values());
  }

  /**
   * The connected member that is to hold a title; empty if that is this node. This is consistent
   * hashing by highest random weight (Thaler and Ravishankar 1998): when a member comes or goes,
   * only its own titles move.
   */
  public Optional<PeerState> owner(UUID title) {
    PeerState owner = null;
    long highest = weight(self, title);
    for (PeerState other : byName.values()) {
      if (other.isMember() && other.isConnected() && weight(other.name(), title) > highest) {
        owner = other;
        highest = weight(other.name(), title);
      }
    }
    return Optional.ofNullable(owner);
  }

  /** Members of different releases must agree on it, so it can never change. */
  private static long weight(String member, UUID title) {
    long hash = title.getMostSignificantBits() ^ title.getLeastSignificantBits();
    for (int at = 0; at < member.length(); at++) {
      hash = (hash ^ member.charAt(at)) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 29;
    }
    return hash * 0x9e3779b97f4a7c15L;
  }
}
