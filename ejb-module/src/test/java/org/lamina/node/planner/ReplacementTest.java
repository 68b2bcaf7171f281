package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lamina.node.planner.Scene.block;
import static org.lamina.node.planner.Scene.fill;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Title;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;

/** A map has a digit for each of a title's 30 blocks: its layers, of 40, 30, 20 and 10 kB. */
class ReplacementTest {
  private static final String WHOLE = "4".repeat(30);

  private final Scene scene = new Scene();

  static List<String> policies() {
    return ReplacementPolicies.names();
  }

  @Test
  void rejaieTakesTheLeastPopularLayerFromItsTail() throws Refusal {
    scene.set("replacement", "rejaie");
    Title thin = scene.full("thin");
    Title rare = scene.full("rare");
    scene.watch(thin, 5, 0, 60, 3);
    scene.watch(rare, 1, 0, 60, 4);
    scene.shrinkTo(60 - 3 - 3 - 2);
    assertThat(scene.map(thin)).isEqualTo("3".repeat(30));
    assertThat(scene.map(rare)).isEqualTo("3".repeat(20) + "2".repeat(10));
  }

  @Test
  void rejaieKeepsTheBaseLayersHeadOnlyWhileItIsPopularEnough() throws Refusal {
    scene.set("replacement", "rejaie");
    Title liked = scene.full("liked");
    Title sampled = scene.full("sampled");
    Title top = scene.full("top");
    scene.watch(liked, 1, 0, 60, 4);
    scene.watch(sampled, 1, 0, 6, 4);
    scene.watch(top, 3, 0, 60, 4);
    scene.shrinkTo(30);
    assertThat(scene.map(liked)).isEqualTo("11" + "0".repeat(28));
    assertThat(scene.map(sampled)).isEqualTo("0".repeat(30));
  }

  @Test
  void rejaieSparesLockedLayers() throws Refusal {
    scene.set("replacement", "rejaie");
    Title playing = scene.full("playing");
    Title popular = scene.full("popular");
    scene.watch(popular, 5, 0, 60, 4);
    scene.play(scene.viewing(playing), 0, 2, 2);
    scene.shrinkTo(60 - 9 - 1);
    assertThat(scene.map(playing)).isEqualTo("2".repeat(30));
    assertThat(scene.map(popular)).isEqualTo("4".repeat(20) + "3".repeat(10));
  }

  @Test
  void theHeadsVariantTakesTheTailsOfAllLayersFirst() throws Refusal {
    scene.set("replacement", "rejaie-heads");
    Title rare = scene.full("rare");
    Title top = scene.full("top");
    scene.watch(rare, 1, 0, 60, 4);
    scene.watch(top, 3, 0, 60, 4);
    scene.shrinkTo(22);
    assertThat(scene.map(rare)).isEqualTo("44" + "0".repeat(28));
    assertThat(scene.map(top)).isEqualTo("4".repeat(20) + "0".repeat(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rejaie-blocks", "default"})
  void aMuchWatchedMiddleOutlastsBothEnds(String policy) throws Refusal {
    scene.set("replacement", policy);
    Title title = scene.full("incident");
    scene.watch(title, 1, 0, 60, 4);
    scene.watch(title, 10, 20, 40, 4);
    scene.shrinkTo(12);
    assertThat(scene.map(title).substring(10, 20)).isEqualTo("4".repeat(10));
  }

  @Test
  void taniguchiThinsAndThenDropsTheEndOfTheLongestUnprotectedRun() throws Refusal {
    scene.set("replacement", "taniguchi");
    Title title = scene.full("a");
    scene.play(scene.viewing(title), 40, 41, 4);
    scene.shrinkTo(30 - 2.3);
    assertThat(scene.map(title)).isEqualTo("4".repeat(17) + "200" + "4".repeat(10));
    scene.shrinkTo(10);
    assertThat(scene.map(title)).isEqualTo("44444" + "0".repeat(15) + "44444" + "00000");
  }

  @Test
  void titleLruDropsTheLeastRecentTitleWhole() throws Refusal {
    scene.set("replacement", "title-lru");
    Title older = scene.full("older");
    Title newer = scene.full("newer");
    scene.watch(older, 5, 0, 60, 4);
    scene.watch(newer, 1, 0, 2, 4);
    scene.shrinkTo(59);
    assertThat(scene.whole(older)).isEmpty();
    assertThat(scene.map(newer)).isEqualTo(WHOLE);
  }

  @Test
  void segmentLruDropsWhatWasLongestUnplayed() throws Refusal {
    scene.set("replacement", "segment-lru");
    Title title = scene.full("a");
    scene.watch(title, 1, 0, 1, 4);
    scene.watch(title, 1, 2, 3, 2);
    scene.shrinkTo(30 - 1.3);
    assertThat(scene.map(title)).isEqualTo("420" + "4".repeat(27));
  }

  @Test
  void defaultDropsWholeBlocksOfAStockOriginAndUnusedLayersOfALayeredOne() throws Refusal {
    Title stock = scene.full("a");
    scene.watch(stock, 3, 0, 60, 4);
    scene.shrinkTo(25);
    assertThat(scene.map(stock)).isEqualTo("4".repeat(25) + "00000");

    Scene peers = new Scene();
    peers.layered = true;
    Title layered = peers.full("a");
    peers.watch(layered, 9, 0, 60, 2);
    peers.watch(layered, 1, 0, 60, 4);
    peers.shrinkTo(21);
    assertThat(peers.map(layered)).isEqualTo("2".repeat(30));
  }

  @Test
  void aLowWeightMakesDefaultGiveUpALayerFirst() throws Refusal {
    scene.layered = true;
    scene.set("layerWeights", "1, 1, 1, 0.1");
    Title title = scene.full("a");
    scene.watch(title, 3, 0, 60, 4);
    scene.shrinkTo(27);
    assertThat(scene.map(title)).isEqualTo("3".repeat(30));
  }

  @Test
  void defaultLetsAnOldFavouriteAge() throws Refusal {
    Title old = scene.full("old");
    Title fresh = scene.full("fresh");
    scene.watch(old, 50, 0, 60, 4);
    scene.now = scene.now.plus(Duration.ofDays(90));
    scene.watch(fresh, 2, 0, 60, 4);
    scene.shrinkTo(30);
    assertThat(scene.map(fresh)).isEqualTo(WHOLE);
  }

  @Test
  void underDefaultAScanLeavesAPopularTitleWholeAndStillReplacesOlderScans() throws Refusal {
    scene.shrinkTo(45);
    Title popular = scene.full("popular");
    scene.watch(popular, 3, 0, 60, 4);
    Title last = popular;
    for (int i = 0; i < 6; i++) {
      last = scene.title("cold-" + i);
      fetchWhole(last);
      scene.pass(86_400 / 4);
    }
    assertThat(scene.map(popular)).isEqualTo(WHOLE);
    assertThat(scene.whole(last)).contains(0, 1, 2);
  }

  /** A viewer at a fill's edge finishes a block just as it is offered; either can be told first. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void underDefaultAFirstViewingLeavesTheHead(boolean playedFirst) throws Refusal {
    scene.shrinkTo(10);
    Title title = scene.title("a");
    UUID viewing = scene.viewing(title);
    long fill = fill(scene.seek(viewing, 0));
    for (int number = 0; number < Scene.BLOCKS; number++) {
      var stretch = new PlayedPart(Scene.mark(number).time(), Scene.mark(number + 1).time(), 4);
      scene.next(viewing, number);
      if (playedFirst) {
        scene.planner.viewings().played(viewing, stretch);
      }
      scene.deliver(fill, block(title, number));
      if (!playedFirst) {
        scene.planner.viewings().played(viewing, stretch);
      }
      scene.pass(2);
    }
    assertThat(scene.map(title)).isEqualTo("4".repeat(10) + "0".repeat(20));
  }

  @ParameterizedTest
  @MethodSource("policies")
  void noWritePassesTheHighMarkAndEvictionGoesOnToTheLow(String policy) throws Refusal {
    scene.planner.use(
        scene
            .planner
            .policy()
            .with(
                Map.of(
                    "replacement",
                    policy,
                    "cacheBytes",
                    5_000_000,
                    "highWaterPercent",
                    80,
                    "lowWaterPercent",
                    60)));
    scene.full("unwatched");
    Title title = scene.title("a");
    long fill = fill(scene.seek(scene.viewing(title), 0));
    for (int number = 0; number < 11; number++) {
      assertThat(scene.deliver(fill, block(title, number))).hasSize(4);
      assertThat(scene.planner.index().bytes()).isLessThanOrEqualTo(4_000_000);
    }
    scene.pass(1);
    assertThat(scene.planner.index().bytes())
        .isBetween(policy.equals("title-lru") ? 0 : 2_900_000L, 3_000_000L);
  }

  @ParameterizedTest
  @MethodSource("policies")
  void aLoweredLimitHoldsAgainstEverythingButAPin(String policy) throws Refusal {
    scene.set("replacement", policy);
    Title pinned = scene.title("pinned", 0, 1, 2, 3, 4, 5, 6, 7, 29);
    scene.titles.pin(scene.cached(pinned).id(), true);
    for (int i = 0; i < 3; i++) {
      scene.play(scene.viewing(scene.full("playing-" + i)), 0, 60, 4);
    }
    scene.shrinkTo(10);
    assertThat(scene.planner.index().bytes()).isLessThanOrEqualTo(1_000_000);
    assertThat(scene.whole(pinned)).hasSize(9);

    scene.titles.pin(scene.cached(pinned).id(), false);
    scene.set("lowWaterPercent", 1);
    scene.set("highWaterPercent", 1);
    scene.pass(1);
    assertThat(scene.whole(pinned)).hasSizeLessThan(9);
  }

  @Test
  void aNewPolicyHearsOfManyTitlesInStepsAndInTheOrderOfTheirUse() throws Refusal {
    List<Title> titles = new ArrayList<>();
    for (int i = 0; i < 1200; i++) {
      titles.add(scene.head("clip" + i, 1));
    }
    scene.watch(titles.get(0), 1, 0, 1, 4);

    scene.set("replacement", "segment-lru");

    assertThat(scene.planner.shrink()).as("titles are left for a later step").isTrue();
    scene.shrinkTo(10);
    assertThat(titles)
        .filteredOn(title -> !scene.whole(title).isEmpty())
        .hasSize(10)
        .contains(titles.get(0));
  }

  /** Whatever happens, the files that the effects leave are those that the index lists. */
  @Property(tries = 60, seed = "20300101")
  void theIndexAndTheDiskAgreeAndStayWithinTheLimit(@ForAll long seed) throws Refusal {
    Scene run = new Scene();
    Random random = new Random(seed);
    run.layered = random.nextBoolean();
    run.maxSessions = Integer.MAX_VALUE;
    run.set("cacheBytes", 1_500_000);
    List<Title> titles = List.of(run.title("a"), run.title("b"), run.title("c"));
    Map<SegmentId, Long> disk = new HashMap<>();
    Deque<UUID> viewings = new ArrayDeque<>();
    for (int step = 0; step < 300; step++) {
      Title title = titles.get(random.nextInt(3));
      int number = random.nextInt(Scene.BLOCKS);
      viewings.add(run.viewing(title));
      int layers = 1 + random.nextInt(4);
      if (run.planner
              .viewings()
              .supplyOrRefuse(
                  new BlockRequest(viewings.getLast(), Scene.mark(number), false, layers, null))
          instanceof BlockSource.Filling filling) {
        Block block = block(title, number);
        List<Integer> stored = run.deliver(filling.fill(), block);
        run.planner.effects().drops().forEach(disk::remove);
        stored.forEach(layer -> disk.put(block.segment(layer), block.bytes(layer)));
        run.planner.fills().ended(filling.fill(), Scene.DONE);
      }
      run.planner
          .viewings()
          .played(
              viewings.getLast(),
              new PlayedPart(Scene.mark(number).time(), Scene.mark(number + 1).time(), layers));
      if (viewings.size() > 2) {
        run.planner.viewings().ended(viewings.removeFirst());
      }
      switch (random.nextInt(30)) {
        case 0 -> run.set("replacement", policies().get(random.nextInt(policies().size())));
        case 1 -> run.titles.purge(run.cached(title));
        case 2, 3 -> run.titles.pin(run.cached(title).id(), random.nextInt(3) == 0);
        case 4 ->
            run.planner
                .storage()
                .segmentUnreadable(block(title, number).segment(random.nextInt(4)));
        default -> run.pass(random.nextInt(100));
      }
      run.planner.effects().drops().forEach(disk::remove);
      assertThat(disk.values().stream().mapToLong(bytes -> bytes).sum())
          .isEqualTo(run.planner.index().bytes())
          .isLessThanOrEqualTo(1_500_000);
    }
  }

  private void fetchWhole(Title title) throws Refusal {
    UUID viewing = scene.viewing(title);
    long fill = fill(scene.seek(viewing, 0));
    for (int number = 0; number < Scene.BLOCKS; number++) {
      scene.next(viewing, number);
      scene.deliver(fill, block(title, number));
      scene
          .planner
          .viewings()
          .played(
              viewing, new PlayedPart(Scene.mark(number).time(), Scene.mark(number + 1).time(), 4));
      scene.pass(2);
    }
    scene.planner.viewings().ended(viewing);
    scene.planner.fills().ended(fill, Scene.DONE);
  }
}
