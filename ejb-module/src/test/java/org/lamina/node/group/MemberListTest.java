package org.lamina.node.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lamina.node.settings.Conflict;

class MemberListTest {
  private final List<String> liveKeys = new ArrayList<>();
  private final Map<String, String> entries = new HashMap<>();
  private final MemberList a = join("a", "a1");
  private final MemberList b = join("b", "b1");

  @Test
  void aMemberIsListedByOthersOnlyWhileItIsReady() {
    assertThat(a.present()).map(MemberInfo::name).containsExactly("a", "b");
    assertThat(a.others()).isEmpty();
    assertThat(a.addresses()).isEqualTo(Map.of("a", url("a")));
    b.ready(true);
    assertThat(a.others()).containsExactly("b");
    assertThat(b.others()).isEmpty();
    assertThat(a.addresses()).isEqualTo(Map.of("a", url("a"), "b", url("b")));
    b.ready(false);
    assertThat(a.others()).isEmpty();
  }

  @Test
  void onlyAMemberThatServesHasToConfirm() {
    a.requireAnswersFromAll(Set.of());
    b.ready(true);
    a.requireAnswersFromAll(Set.of("b"));
    assertThatThrownBy(() -> a.requireAnswersFromAll(Set.of()))
        .isInstanceOf(Conflict.class)
        .hasMessageStartingWith("b did not confirm");

    liveKeys.remove("b1");
    a.requireAnswersFromAll(Set.of());
  }

  @Test
  void theOldestReadyMemberKeepsTime() {
    assertThat(b.timekeeper()).isEmpty();
    b.ready(true);
    assertThat(a.timekeeper()).contains("b");
    a.ready(true);
    assertThat(b.timekeeper()).contains("a");
    liveKeys.remove("a1");
    assertThat(b.timekeeper()).contains("b");
  }

  @Test
  void aRestartedMemberInheritsNeitherReadinessNorSeniority() {
    a.ready(true);
    b.ready(true);
    liveKeys.remove("a1");
    MemberList restarted = join("a", "a2");
    assertThat(b.others()).isEmpty();
    restarted.ready(true);
    assertThat(b.others()).containsExactly("a");
    assertThat(restarted.timekeeper()).contains("b");
  }

  @Test
  void aMemberThatHasPublishedNothingIsNotPresent() {
    liveKeys.add("c1");
    assertThat(a.present()).map(MemberInfo::name).containsExactly("a", "b");
  }

  @Test
  void sumsWhatTheOtherLiveMembersTakeOfEachOrigin() {
    MemberList c = join("c", "c1");
    a.use(Map.of("videos", new LinkUse(1, 1)));
    b.use(Map.of("videos", new LinkUse(20.5, 2)));
    c.use(Map.of("videos", new LinkUse(300, 3), "cameras", new LinkUse(4, 0)));
    List.of(a, b, c).forEach(MemberList::publish);
    assertThat(a.othersUse())
        .isEqualTo(Map.of("videos", new LinkUse(320.5, 5), "cameras", new LinkUse(4, 0)));
    liveKeys.remove("c1");
    assertThat(a.othersUse()).isEqualTo(Map.of("videos", new LinkUse(20.5, 2)));
  }

  @Test
  void aSweepDropsOnlyTheEntriesOfThoseThatLeft() {
    liveKeys.remove("b1");
    a.sweep();
    assertThat(entries).containsOnlyKeys("a1");
  }

  private MemberList join(String name, String key) {
    liveKeys.add(key);
    var list = new MemberList(name, url(name), () -> key, () -> List.copyOf(liveKeys), entries);
    list.publish();
    return list;
  }

  private static URI url(String name) {
    return URI.create("rtsp://" + name + ".example:8554");
  }
}
