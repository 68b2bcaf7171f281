package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.MarkedBlocks;

/** What a node keeps for its peers. */
class MarksTest {
  private final Pair pair = new Pair();
  private final Scene scene = pair.there;

  @ParameterizedTest
  @MethodSource("org.lamina.node.planner.strategy.replacement.ReplacementPolicies#names")
  void noPolicyEvictsWhatIsMarkedUntilTheMarkExpires(String policy) throws Refusal {
    scene.set("replacement", policy);
    scene.set("inquiryBlocks", 3);
    Title promised = scene.full("x");
    scene.watch(scene.full("y"), 3, 0, 60, 4);
    promise("x", 27, 30);
    scene.shrinkTo(35);
    assertThat(scene.map(promised)).endsWith("444");

    scene.pass(30);
    assertThat(pair.there.planner.status().remoteTable().marks()).isEmpty();
  }

  @Test
  void marksHoldNoMoreThanTheirShareOfTheDisk() throws Refusal {
    scene.full("x");
    scene.full("y");
    scene.shrinkTo(60);
    promise("x", 0, 10);
    assertThat(promise("y", 0, 10).blocks()).as("what is not marked is still offered").hasSize(10);
    assertThat(pair.there.planner.status().remoteTable().marks())
        .extracting(MarkedBlocks::blocks)
        .containsExactly(new BlockRun(0, 9, 4), new BlockRun(0, 1, 4));

    scene.set("markPercent", 5);
    scene.pass(1);
    assertThat(pair.there.planner.status().remoteTable().marks())
        .extracting(MarkedBlocks::blocks)
        .containsExactly(new BlockRun(0, 1, 4));
  }

  @Test
  void taniguchisVictimIsTheLastUnprotectedBlock() throws Refusal {
    scene.set("replacement", "taniguchi-peers");
    scene.set("inquiryBlocks", 5);
    Title title = scene.full("x");
    promise("x", 24, 26);
    scene.shrinkTo(20.7);

    assertThat(scene.map(title)).isEqualTo("444444444444444444200000440000");
  }

  @Test
  void whenAllElseIsProtectedTheLastMarkedBlocksMakeRoom() throws Refusal {
    scene.set("replacement", "taniguchi-peers");
    scene.set("markPercent", 90);
    Title promised = scene.title("x", IntStream.range(20, 30).toArray());
    Title wanted = scene.head("y", 2);
    scene.shrinkTo(12);
    promise("x", 20, 30);
    long fill = Scene.fill(scene.next(scene.viewing(wanted), 2));

    assertThat(scene.deliver(fill, Scene.block(wanted, 2))).hasSize(4);
    assertThat(scene.map(promised)).endsWith("4444444440");
  }

  @Test
  void anotherVersionIsOfferedNothing() throws Refusal {
    scene.full("x");

    assertThat(
            pair.there
                .planner
                .peerService()
                .reply(
                    "b",
                    new PeerQuery(
                        new TitleName("o", "x"), "another", List.of(0), List.of(), 30, false)))
        .isEqualTo(PeerHoldings.NONE);
  }

  private PeerHoldings promise(String path, int from, int to) {
    return pair.there
        .planner
        .peerService()
        .reply(
            "b",
            new PeerQuery(
                new TitleName("o", path),
                Scene.MINUTE.digest(),
                IntStream.range(from, to).boxed().toList(),
                List.of(),
                30,
                false));
  }
}
