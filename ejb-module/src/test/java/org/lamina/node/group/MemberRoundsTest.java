package org.lamina.node.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MemberRoundsTest {
  private final List<Object> fired = new ArrayList<>();
  private final MemberRounds rounds = new MemberRounds("b", fired::add);

  @Test
  void aMemberThatIsNotReadyDoesNothing() {
    run(rounds, 60, ready("a"), starting("b"));
    assertThat(fired).isEmpty();
  }

  @Test
  void catchesUpWhenTheMembersChangeAndEveryThirtyRounds() {
    run(rounds, 29, ready("a"), ready("b"));
    assertThat(fired).containsExactly(new CatchUp());
    run(rounds, 1, ready("a"), ready("b"));
    assertThat(fired).containsExactly(new CatchUp(), new CatchUp());
    run(rounds, 1, ready("a"), ready("b"), ready("c"));
    assertThat(fired).containsExactly(new CatchUp(), new CatchUp(), new CatchUp());
  }

  @Test
  void takesTheTimerOverWhenTheOldestLeaves() {
    run(rounds, 6, ready("a"), ready("b"));
    assertThat(fired).noneMatch(Upkeep.class::isInstance);
    run(rounds, 6, ready("b"));
    assertThat(fired)
        .filteredOn(Upkeep.class::isInstance)
        .containsExactly(new Upkeep(Set.of("b")), new Upkeep(Set.of("b")));
  }

  @Test
  void anOlderMemberThatIsNotReadyRunsNoTimerButCountsAsAlive() {
    run(rounds, 3, starting("a"), ready("b"));
    assertThat(fired).contains(new Upkeep(Set.of("a", "b")));
  }

  @Test
  void anObserverThatFailsStopsNoLaterEvent() {
    var failing =
        new MemberRounds(
            "b",
            event -> {
              fired.add(event);
              throw new IllegalStateException("no database");
            });
    run(failing, 3, ready("b"));
    assertThat(fired).containsExactly(new CatchUp(), new Upkeep(Set.of("b")));
  }

  private static void run(MemberRounds member, int count, MemberInfo... present) {
    for (int round = 0; round < count; round++) {
      member.next(List.of(present));
    }
  }

  private static MemberInfo ready(String name) {
    return new MemberInfo(name, URI.create("rtsp://" + name), true, Map.of());
  }

  private static MemberInfo starting(String name) {
    return new MemberInfo(name, URI.create("rtsp://" + name), false, Map.of());
  }
}
