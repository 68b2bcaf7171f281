package org.lamina.node.group;

import com.hazelcast.cluster.Cluster;
import com.hazelcast.cluster.Member;
import com.hazelcast.core.HazelcastInstance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The cards of the grid's members. The grid alone says who is alive; a card only describes one.
 * Every member has a copy of all cards, so reading asks nobody.
 */
final class MemberList {
  private final Cluster cluster;
  private final Map<String, String[]> cards;

  MemberList(HazelcastInstance grid) {
    cluster = grid.getCluster();
    cards = grid.getReplicatedMap("lamina-cards");
  }

  /** May wait for another member. */
  void publish(MemberInfo card) {
    cards.put(key(cluster.getLocalMember()), card.words().toArray(String[]::new));
  }

  /** Oldest member first, in the same order everywhere. */
  List<MemberInfo> present() {
    List<MemberInfo> present = new ArrayList<>();
    for (Member member : cluster.getMembers()) {
      String[] words = cards.get(key(member));
      if (words != null) {
        present.add(MemberInfo.parse(List.of(words)));
      }
    }
    return present;
  }

  /** Drops the cards of those that have left. One that returns publishes its own again. */
  void sweep() {
    List<String> known = List.copyOf(cards.keySet());
    List<String> alive = cluster.getMembers().stream().map(MemberList::key).toList();
    known.stream().filter(key -> !alive.contains(key)).forEach(cards::remove);
  }

  /** New at each start, so that nobody inherits a dead member's readiness. */
  private static String key(Member member) {
    return member.getUuid().toString();
  }
}
