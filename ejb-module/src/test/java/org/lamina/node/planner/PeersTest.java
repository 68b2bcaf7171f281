package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.MarkedBlocks;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.planner.snapshot.Preload;

/** Which blocks come from a peer, and which from the origin. A block has 800 kbit and lasts 2 s. */
class PeersTest {
  private final Pair pair = new Pair();
  private final Scene here = pair.here;

  @Test
  void aTitleThatThePeerHoldsNeverTouchesTheOrigin() throws Refusal {
    pair.there.full("x");
    Title title = here.title("x");
    UUID viewing = here.viewing(title);
    pair.watch(viewing, 0, Scene.BLOCKS);
    here.planner.viewings().ended(viewing);

    assertThat(pair.filledFrom()).isEmpty();
    assertThat(pair.crossed).hasSize(Scene.BLOCKS).doesNotHaveDuplicates();
    assertThat(here.map(title)).isEqualTo("4".repeat(Scene.BLOCKS));
    assertThat(pair.choices.values())
        .extracting(Choice::source, Choice::ahead, Choice::blocks)
        .containsExactly(
            tuple(Choice.Source.PEER, false, new BlockRun(0, 0, 4)),
            tuple(Choice.Source.PEER, true, new BlockRun(1, 29, 4)),
            tuple(Choice.Source.DISK, false, new BlockRun(1, 29, 4)));
  }

  @Test
  void onlyTheLayersThatAreMissingCross() throws Refusal {
    pair.there.full("x");
    pair.watch(here.viewing(here.thin("x", 3)), 0, Scene.BLOCKS);

    assertThat(pair.filledFrom()).isEmpty();
    assertThat(pair.crossed).hasSize(Scene.BLOCKS).allMatch(segments -> segments.endsWith(":3-4"));
  }

  @Test
  void theOriginIsPreferredToAPeerWithFewerLayers() throws Refusal {
    pair.there.thin("x", 2);

    assertThat(pair.play(here.viewing(here.title("x")), 0, Pair.FAST))
        .isInstanceOf(BlockSource.Filling.class);
    assertThat(pair.crossed).isEmpty();
    assertThat(pair.choices.get(0).reason())
        .isEqualTo(
            "the finest and fastest in time (due in 1.5 s; peer a: 2 layers in 0.0 s; origin o: 4 layers in 0.3 s)");
  }

  @Test
  void withTheOriginDownFewerLayersFromAPeerAreBetterThanNone() throws Refusal {
    pair.there.thin("x", 2);
    UUID viewing = here.viewing(here.title("x"));
    here.planner
        .fills()
        .ended(
            Scene.fill(pair.play(viewing, 0, Pair.FAST)),
            new FillOutcome(FillOutcome.Kind.FAILED, 0, "refused"));
    pair.play(viewing, 0, Pair.FAST);

    assertThat(pair.crossed).contains("0:0-2");
  }

  @Test
  void theOriginFillsWhatThePeerLacksAndStopsWhereThePeerGoesOn() throws Refusal {
    pair.there.title(
        "x", IntStream.range(0, Scene.BLOCKS).filter(block -> block < 4 || block > 5).toArray());
    Title title = here.title("x");
    UUID viewing = here.viewing(title);
    pair.watch(viewing, 0, 4);
    assertThat(pair.fills).extracting(FillOrder::from).containsExactly(Scene.mark(4));

    long fill = pair.fills.get(0).id();
    here.planner.fills().reached(fill, Scene.mark(4));
    here.deliver(fill, Scene.block(title, 4));
    here.deliver(fill, Scene.block(title, 5));
    pair.watch(viewing, 4, Scene.BLOCKS);

    assertThat(pair.stopped).containsExactly(fill);
    assertThat(pair.filledFrom()).containsExactly(4);
    assertThat(pair.crossed).hasSize(Scene.BLOCKS - 2);
  }

  @Test
  void aPeerSlowerThanRealTimeLosesToTheOrigin() throws Refusal {
    here.set("prefetch", "none");
    pair.there.full("x");
    UUID viewing = here.viewing(here.title("x"));
    pair.watch(viewing, 0, 3);
    pair.play(viewing, 3, 250_000);

    assertThat(pair.play(viewing, 4, 250_000)).isInstanceOf(BlockSource.Filling.class);
    assertThat(pair.filledFrom()).containsExactly(4);
  }

  @Test
  void aStalledPeerIsGivenUpWhileTheOriginCanStillBeInTime() throws Refusal {
    pair.there.full("x");
    UUID viewing = here.viewing(here.title("x"));
    pair.watch(viewing, 0, 2);
    here.next(viewing, 2);
    assertThat(pair.ordered()).containsExactly(5);
    pair.stall(2000);
    here.next(viewing, 3);
    pair.stall(1000);
    assertThat(pair.filledFrom()).as("a short stall costs nothing").isEmpty();
    pair.stall(1000);

    assertThat(pair.filledFrom()).containsExactly(5);
    assertThat(pair.ordered()).doesNotContain(5);
  }

  @Test
  void aViewerWaitsForASilentPeerOnceAndBriefly() throws Refusal {
    pair.silent = true;
    UUID first = here.viewing(here.title("x"));
    assertThat(here.seek(first, 0)).isInstanceOf(BlockSource.Waiting.class);
    here.now = here.now.plusMillis(1000);

    assertThat(here.seek(first, 0)).isInstanceOf(BlockSource.Filling.class);
    assertThat(here.seek(here.viewing(here.title("y")), 0)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aLateReplyIsStillWaitedForWhenTheOriginFails() throws Refusal {
    pair.silent = true;
    UUID viewing = here.viewing(here.title("x"));
    here.now = here.now.plusSeconds(1);
    long fill = Scene.fill(here.seek(viewing, 0));
    here.planner.fills().ended(fill, new FillOutcome(FillOutcome.Kind.FAILED, 0, "refused"));
    BlockRequest again = new BlockRequest(viewing, Landmark.START, true, 4, fill);

    assertThat(pair.here.planner.viewings().hasAnotherWay(again)).isTrue();
    assertThat(here.planner.viewings().supplyOrRefuse(again))
        .isInstanceOf(BlockSource.Waiting.class);
    here.now = here.now.plusSeconds(4);
    assertThat(pair.here.planner.viewings().hasAnotherWay(again)).isFalse();
  }

  @Test
  void aLostPeersPrefetchesGoToTheOriginAtOnce() throws Refusal {
    pair.there.full("x");
    UUID viewing = here.viewing(here.title("x"));
    pair.watch(viewing, 0, 2);
    here.next(viewing, 2);
    pair.taker.lost("a", "it closed the connection");

    assertThat(pair.filledFrom()).containsExactly(5);
  }

  @Test
  void aSeekReplacesThePrefetchesAndItsMissGoesFirst() throws Refusal {
    pair.there.full("x");
    UUID viewing = here.viewing(here.head("x", 1));
    here.seek(viewing, 0);
    assertThat(pair.ordered()).containsExactly(1, 2, 3);
    here.seek(viewing, 41);
    pair.settle();
    here.seek(viewing, 41);

    assertThat(pair.ordered()).containsExactly(20);
    assertThat(pair.open.values()).allMatch(PeerFetch::miss);
  }

  @Test
  void aDamagedBlockComesFromElsewhereAndThreeSuspendThePeer() throws Refusal {
    for (String path : List.of("x", "y", "z")) {
      pair.there.full(path);
      UUID viewing = here.viewing(here.title(path));
      pair.settle();
      here.seek(viewing, 0);
      assertThat(pair.ordered()).contains(0);
      long miss =
          pair.open.values().stream().filter(PeerFetch::miss).findFirst().orElseThrow().id();
      pair.taker.fetchFailed(miss, PeerFetch.Failure.DAMAGED, "corrupted");
      assertThat(here.seek(viewing, 0)).isInstanceOf(BlockSource.Filling.class);
      pair.settle();
    }
    assertThat(pair.here.planner.status().peers().get(0).state())
        .isEqualTo(PeerSummary.State.SUSPENDED);
    here.pass(60);
    assertThat(pair.here.planner.status().peers().get(0).state())
        .isEqualTo(PeerSummary.State.CONNECTED);
  }

  @Test
  void otherFootageWithTheSameDescriptionIsNeverTaken() throws Refusal {
    Title theirs = pair.there.title("x");
    for (int number = 1; number < Scene.BLOCKS - 1; number++) {
      Block same = Scene.block(theirs, number);
      Block other =
          new Block(
              same.id(),
              new Landmark(same.start().time(), 100 + number),
              new Landmark(same.end().time(), 101 + number),
              false,
              same.layerBytes());
      IntStream.range(0, 4)
          .forEach(layer -> pair.there.titles.restore(pair.there.cached(theirs), other, layer));
    }
    pair.watch(here.viewing(here.head("x", 2)), 0, 2);

    assertThat(pair.crossed).isEmpty();
    assertThat(pair.filledFrom()).containsExactly(2);
    assertThat(pair.here.planner.status().remoteTable().offers()).isEmpty();
  }

  @Test
  void footageThatCannotBeComparedIsNotTaken() throws Refusal {
    pair.there.title("x", 20, 21, 22);
    UUID viewing = here.viewing(here.head("x", 2));
    here.seek(viewing, 41);
    pair.settle();

    assertThat(here.seek(viewing, 41)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void afterAPurgeThePeersCopyCountsOnlyOnceItMatchesTheOrigins() throws Refusal {
    pair.there.full("x");
    Title title = here.full("x");
    here.titles.purge(here.cached(title));
    UUID viewing = here.viewing(title);
    long fill = Scene.fill(pair.play(viewing, 0, Pair.FAST));
    assertThat(pair.crossed).isEmpty();

    here.planner.fills().reached(fill, Scene.mark(0));
    here.deliver(fill, Scene.block(title, 0));
    pair.play(viewing, 1, Pair.FAST);
    assertThat(pair.crossed).containsExactly("3:0-4", "4:0-4");
  }

  @Test
  void aPreloadTakesFromThePeer() throws Refusal {
    pair.there.full("x");
    Title title = here.title("x");
    here.preload(title);
    pair.deliver(Pair.FAST);

    assertThat(here.titles.preloads().get(here.cached(title).id()).orElseThrow().state())
        .isEqualTo(Preload.State.DONE);
    assertThat(pair.filledFrom()).isEmpty();
  }

  @Test
  void aFullLinkToTheOriginTurnsNobodyAwayWhomAPeerCanServe() throws Refusal {
    here.budget = 1000L;
    pair.there.full("x");
    pair.watch(here.viewing(here.title("x")), 0, 10);

    assertThat(pair.filledFrom()).isEmpty();
  }

  @Test
  void theTimerRenewsTheWindowAndTheEndLiftsIt() throws Refusal {
    here.set("inquiryBlocks", 8);
    pair.there.full("x");
    UUID viewing = here.viewing(here.title("x"));
    pair.play(viewing, 0, Pair.FAST);
    assertThat(pair.queries)
        .extracting(PeerQuery::window)
        .containsExactly(List.of(0, 1, 2, 3, 4, 5, 6, 7, 8));
    pair.stall(7900);
    assertThat(pair.queries).hasSize(1);
    pair.stall(100);
    assertThat(pair.there.planner.status().remoteTable().marks())
        .extracting(MarkedBlocks::blocks)
        .containsExactly(new BlockRun(4, 8, 4));

    here.planner.viewings().ended(viewing);
    pair.stall(1000);
    assertThat(pair.there.planner.status().remoteTable().marks()).isEmpty();
  }

  @Test
  void aPeerThatHasNothingIsAskedEverMoreSeldom() throws Refusal {
    UUID viewing = here.viewing(here.title("x"));
    pair.play(viewing, 0, Pair.FAST);
    for (int second = 0; second < 46; second++) {
      pair.stall(1000);
    }

    assertThat(pair.queries).as("at 0, 2, 6, 14, 30 and 46 s").hasSize(6);
  }

  @Test
  void aParentIsAskedByItsOwnNameForTheTitle() throws Refusal {
    Pair child = new Pair("a", "b", Scene.UPSTREAM.url().toString());
    child.there.full("x");
    child.watch(child.here.viewing(child.here.title("o/x")), 0, 3);

    assertThat(child.queries)
        .allMatch(query -> query.ofParent() && query.title().equals(new TitleName("o", "x")));
    assertThat(child.here.planner.traffic().originBytes()).isEqualTo(6 * Scene.BLOCK_BYTES);
  }
}
