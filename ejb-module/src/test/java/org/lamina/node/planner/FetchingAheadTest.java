package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lamina.node.planner.Scene.block;
import static org.lamina.node.planner.Scene.fill;
import static org.lamina.node.planner.Scene.mark;

import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.Refusal;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.Title;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.Preload;

/** Prefetch, repair and preload, as fills that the planner orders and stops. */
class FetchingAheadTest {
  private final Scene scene = new Scene();
  private final Planner planner = scene.planner;

  @ParameterizedTest
  @CsvSource({
    "none, ''",
    "window, ''",
    "mocha, ''",
    "u-llf, 12 20",
    "u-sg-llf, 26 20",
    "tu-sg-llf, 1 26"
  })
  void thePolicyDecidesWhichDistantGapsAreFetchedFirst(String policy, String blocks)
      throws Refusal {
    scene.set("prefetch", policy);
    scene.seek(scene.viewing(allBut("a", 1, 12, 13, 14, 20, 21, 26)), 8);
    assertThat(
            started().stream()
                .map(order -> String.valueOf(order.from().fingerprint()))
                .collect(Collectors.joining(" ")))
        .isEqualTo(blocks);
  }

  @ParameterizedTest
  @ValueSource(strings = {"window", "mocha", "w-llf", "u-llf", "u-sg-llf", "u-ll-sgf", "tu-sg-llf"})
  void aColdTitleNeedsOneFillUnderAnyPolicy(String policy) throws Refusal {
    scene.set("prefetch", policy);
    Title title = scene.title("a");
    UUID viewing = scene.viewing(title);
    long fill = fill(scene.seek(viewing, 0));
    planner.fills().reached(fill, Landmark.START);
    for (int number = 1; number < Scene.BLOCKS; number++) {
      scene.next(viewing, number);
      scene.deliver(fill, block(title, number - 1));
    }
    Effects effects = planner.effects();
    assertThat(effects.starts()).hasSize(1);
    assertThat(effects.stops()).isEmpty();
  }

  @Test
  void aSeeksFirstBlockIsFetchedAgainIfItWasWatchedAndNotJustPassed() throws Refusal {
    for (double seconds : List.of(0.2, 1.5)) {
      UUID viewing = scene.viewing(scene.title("a" + seconds));
      long fill = fill(scene.seek(viewing, 20.5));
      planner.fills().reached(fill, mark(10));
      planner.effects();
      planner
          .viewings()
          .played(viewing, new PlayedPart(mark(10).time(), MediaTime.ofSeconds(20 + seconds), 4));
      planner.viewings().ended(viewing);
      planner.fills().ended(fill, Scene.DONE);
      assertThat(started())
          .extracting(order -> SlotGrid.slot(order.from().time().micros()))
          .isEqualTo(seconds > 1 ? List.of(10) : List.of());
    }
  }

  @Test
  void aSeekIntoALoneMissingBlockGetsItCached() throws Refusal {
    long fill = fill(scene.seek(scene.viewing(allBut("a", 10)), 20.5));
    planner.fills().reached(fill, mark(10));
    planner.fills().reached(fill, mark(11));
    assertThat(planner.effects().stops()).containsExactly(fill);
    planner.fills().ended(fill, Scene.DONE);
    assertThat(started()).extracting(FillOrder::from).containsExactly(mark(10));
  }

  @Test
  void aNewRequestPreEmptsTheOld() throws Refusal {
    scene.set("prefetch", "mocha");
    UUID viewing = scene.viewing(allBut("a", 3, 22));
    scene.seek(viewing, 0);
    long first = started().get(0).id();
    scene.seek(viewing, 40);
    Effects effects = planner.effects();
    assertThat(effects.stops()).containsExactly(first);
    assertThat(effects.starts()).extracting(FillOrder::from).containsExactly(mark(22));
  }

  @Test
  void theLookAheadFollowsHowLongTheOriginTakes() throws Refusal {
    UUID first = scene.viewing(allBut("a", 3));
    assertThat(planner.status().lookAhead("o")).isEqualTo(MediaTime.ofSeconds(2));
    long slow = fill(scene.next(first, 3));
    scene.pass(7);
    planner.fills().reached(slow, mark(3));
    assertThat(planner.status().lookAhead("o")).isEqualTo(MediaTime.ofSeconds(14));

    planner.effects();
    scene.seek(scene.viewing(allBut("b", 7)), 0);
    assertThat(started()).extracting(FillOrder::from).containsExactly(mark(7));
  }

  @Test
  void aHoleIsRepairedOnceTheLinkIsIdleAndGivenUpAfterThreeFills() throws Refusal {
    Title title = allBut("a", 5);
    UUID viewing = scene.viewing(title);
    long lossy = fill(scene.next(viewing, 5));
    planner.fills().needsRefetch(lossy, mark(5));
    planner.viewings().ended(viewing);
    planner.effects();
    scene.pass(1);
    assertThat(started()).isEmpty();

    planner.fills().ended(lossy, Scene.DONE);
    for (int attempt = 0; attempt < 3; attempt++) {
      scene.pass(1);
      FillOrder repair = started().get(0);
      assertThat(repair.from()).isEqualTo(mark(5));
      planner.fills().needsRefetch(repair.id(), mark(5));
      planner.fills().ended(repair.id(), Scene.DONE);
    }
    scene.pass(1);
    scene.pass(1);
    assertThat(started()).isEmpty();
  }

  @Test
  void aPreloadFetchesTheStartAndYieldsToAMiss() throws Refusal {
    Title title = scene.title("a");
    scene.titles.preload(scene.cached(title), MediaTime.ofSeconds(8), false);
    long first = started().get(0).id();
    planner.fills().reached(first, Landmark.START);
    scene.deliver(first, block(title, 0));
    assertThat(preload(title).progress()).isEqualTo(0.25);

    UUID viewing = scene.viewing(scene.title("b"));
    long miss = fill(scene.seek(viewing, 0));
    assertThat(planner.effects().stops()).containsExactly(first);
    planner.fills().ended(first, Scene.DONE);
    scene.pass(1);
    assertThat(started()).isEmpty();
    assertThat(preload(title).cause()).contains("misses");

    planner.viewings().ended(viewing);
    planner.fills().ended(miss, Scene.DONE);
    scene.pass(1);
    FillOrder rest = started().get(0);
    assertThat(rest.from()).isEqualTo(mark(1));
    for (int number = 1; planner.effects().stops().isEmpty(); number++) {
      scene.deliver(rest.id(), block(title, number));
    }
    planner.fills().ended(rest.id(), Scene.DONE);
    assertThat(preload(title).state()).isEqualTo(Preload.State.DONE);
    assertThat(scene.whole(title)).containsExactly(0, 1, 2, 3);
  }

  @Test
  void anEndedPreloadsStateFollowsTheDisk() throws Refusal {
    Title title = scene.full("a");
    UUID id = scene.cached(title).id();
    scene.preload(title);
    assertThat(preload(title).state()).isEqualTo(Preload.State.DONE);

    scene.shrinkTo(15);
    assertThat(preload(title).state()).isEqualTo(Preload.State.INCOMPLETE);
    assertThat(preload(title).completion()).isLessThan(0.6);
    scene.titles.purge(scene.cached(title));
    assertThat(preload(title).completion()).isZero();

    scene.shrinkTo(100);
    scene.full("a");
    assertThat(preload(title).state()).isEqualTo(Preload.State.DONE);
    scene.lookups.originMoved("o");
    Preload moved = scene.titles.preloads().get(id).orElseThrow();
    assertThat(moved.state()).isEqualTo(Preload.State.INCOMPLETE);
    assertThat(moved.completion()).isZero();
    assertThat(moved.cause()).contains("its origin has changed");
  }

  @Test
  void aSessionThatAPreloadGivesUpIsKeptForTheViewerWhoWaits() throws Refusal {
    scene.maxSessions = 1;
    scene.titles.preload(scene.cached(scene.title("a")), MediaTime.ofSeconds(60), false);
    long preload = started().get(0).id();
    UUID viewing = scene.viewing(scene.title("b"));
    assertThatThrownBy(() -> scene.seek(viewing, 0)).hasMessageContaining("are in use");
    planner.fills().ended(preload, Scene.DONE);
    scene.pass(1);
    assertThat(scene.seek(viewing, 0)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void anOffPeakPreloadRunsOnlyInItsHours() throws Refusal {
    Title title = scene.title("a");
    scene.titles.preload(scene.cached(title), MediaTime.ofSeconds(60), true);
    scene.pass(10 * 3600 - 1);
    assertThat(started()).isEmpty();
    scene.pass(1);
    long fill = started().get(0).id();
    scene.pass(8 * 3600);
    assertThat(planner.effects().stops()).containsExactly(fill);
  }

  @Test
  void aPreloadThatCannotFitEndsAfterTwoBlocks() throws Refusal {
    scene.shrinkTo(10);
    Title title = scene.title("a");
    scene.titles.preload(scene.cached(title), MediaTime.ofSeconds(60), false);
    long fill = started().get(0).id();
    scene.deliver(fill, block(title, 0));
    scene.deliver(fill, block(title, 1));
    scene.pass(1);
    assertThat(planner.effects().stops()).containsExactly(fill);
    assertThat(preload(title).cause())
        .isEqualTo("it takes about 3000000 bytes, and the cache has room for 1000000");
  }

  @Test
  void aPreloadLargerThanTheCacheFailsAndDoesNotEatItself() throws Refusal {
    scene.shrinkTo(10);
    Title title = scene.title("a");
    scene.titles.preload(scene.cached(title), MediaTime.ofSeconds(60), false);
    long fill = started().get(0).id();
    for (int number = 0; planner.effects().stops().isEmpty(); number++) {
      scene.deliver(fill, block(title, number));
    }
    planner.fills().ended(fill, Scene.DONE);
    assertThat(preload(title).cause()).isEqualTo("the cache has no room for it");
    assertThat(scene.map(title)).isEqualTo("4".repeat(10) + "0".repeat(20));
  }

  private Title allBut(String path, int... missing) throws Refusal {
    return scene.title(
        path,
        IntStream.range(0, Scene.BLOCKS)
            .filter(number -> Arrays.stream(missing).noneMatch(gone -> gone == number))
            .toArray());
  }

  private List<FillOrder> started() {
    return planner.effects().starts();
  }

  private Preload preload(Title title) {
    return scene.titles.preloads().get(scene.cached(title).id()).orElseThrow();
  }
}
