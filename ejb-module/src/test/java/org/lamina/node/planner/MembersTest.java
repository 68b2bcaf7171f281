package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Peer;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.link.LinkShare;

/** How the members of a group share the titles and the links. */
class MembersTest {
  private final Pair pair = new Pair("@a", "@b", "rtsp://127.0.0.1:7");
  private final Scene here = pair.here;
  private final String theirs = path(true);

  @Test
  void anotherMembersTitleIsRelayedAndNotStored() throws Refusal {
    Title title = here.title(theirs);
    long fill = Scene.fill(pair.play(here.viewing(title), 0, Pair.FAST));

    assertThat(pair.fills.get(0).upstream().url()).hasToString("rtsp://127.0.0.1:7/o");
    assertThat(here.deliver(fill, Scene.block(title, 0))).isEmpty();
  }

  @Test
  void whatItsOwnerHoldsIsPlayedFromMemory() throws Refusal {
    pair.there.full(theirs);
    UUID viewing = here.viewing(here.title(theirs));
    pair.watch(viewing, 0, 20);

    assertThat(pair.play(viewing, 20, Pair.FAST)).isInstanceOf(BlockSource.Fetched.class);
    assertThat(pair.crossed).doesNotHaveDuplicates();
    assertThat(pair.filledFrom()).isEmpty();
    assertThat(here.planner.index().bytes()).isZero();
  }

  @Test
  void itsOwnTitlesAMembersRequestsAndADeadMembersTitlesGoToTheOrigin() throws Refusal {
    pair.play(here.viewing(here.title(path(false))), 0, Pair.FAST);
    UUID relayed = UUID.randomUUID();
    here.planner.viewings().started(relayed, here.title(theirs), "@a");
    here.planner
        .fills()
        .ended(
            Scene.fill(pair.play(relayed, 0, Pair.FAST)),
            new FillOutcome(FillOutcome.Kind.FAILED, 0, "broken"));
    here.planner.viewings().ended(relayed);
    pair.taker.lost("@a", "gone");
    pair.play(here.viewing(here.title(theirs)), 0, Pair.FAST);

    assertThat(pair.fills)
        .extracting(FillOrder::upstream)
        .containsExactly(Scene.UPSTREAM, Scene.UPSTREAM, Scene.UPSTREAM);
  }

  @Test
  void theOthersSessionsCountAgainstTheCap() throws Refusal {
    here.maxSessions = 2;
    here.planner.traffic().takenByOthers(Map.of("o", new LinkShare(0, 0, 2)));
    UUID viewing = here.viewing(here.title(path(false)));
    pair.settle();

    assertThatThrownBy(() -> here.seek(viewing, 0))
        .hasMessageContaining("sessions of the origin o are in use");
  }

  @Test
  void titlesSpreadEvenlyAndOnlyALostMembersMove() {
    pair.taker.use(
        Stream.of("@1", "@2", "@3")
            .map(name -> new Peer(name, Scene.UPSTREAM.url(), "s", null))
            .toList(),
        "4");
    List.of("@1", "@2", "@3").forEach(pair.taker::connected);
    List<String> before = owners();
    pair.taker.lost("@2", "gone");
    List<String> after = owners();

    List.of("1", "2", "3", "4")
        .forEach(member -> assertThat(Collections.frequency(before, member)).isBetween(900, 1100));
    assertThat(IntStream.range(0, 4000))
        .allMatch(
            title -> before.get(title).equals(after.get(title)) != before.get(title).equals("2"));
  }

  private List<String> owners() {
    return IntStream.range(0, 4000)
        .mapToObj(number -> pair.taker.owner(new TitleName("o", number + ".mp4")).orElse("4"))
        .toList();
  }

  private String path(boolean ofTheOther) {
    return IntStream.range(0, 100)
        .mapToObj(String::valueOf)
        .filter(path -> pair.taker.owner(new TitleName("o", path)).isPresent() == ofTheOther)
        .findFirst()
        .orElseThrow();
  }
}
