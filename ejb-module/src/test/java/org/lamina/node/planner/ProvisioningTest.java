package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lamina.node.planner.Scene.block;
import static org.lamina.node.planner.Scene.fill;
import static org.lamina.node.planner.Scene.mark;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Lookup;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.Effects;

class ProvisioningTest {

  private final Scene scene = new Scene();
  private final Planner planner = scene.planner;

  @Test
  void onlyATitleWithSomethingOnDiskIsAnsweredForWithoutItsOrigin() throws Refusal {
    Title cached = scene.title("a", 0);
    assertThat(scene.lookups.lookUp(cached.name(), null)).isEqualTo(new Lookup.Known(cached));
    assertThat(scene.lookups.lookUp(scene.title("b").name(), null))
        .isEqualTo(new Lookup.Ask(Scene.UPSTREAM));
    assertThatThrownBy(() -> scene.lookups.lookUp(new TitleName("other", "a"), null))
        .hasMessageContaining("other is not registered");
  }

  @Test
  void viewersOfOneMissingBlockShareAFillAndADistantOneDoesNot() throws Refusal {
    Title title = scene.title("a");
    BlockSource first = scene.seek(scene.viewing(title), 10);
    assertThat(scene.seek(scene.viewing(title), 10.5)).isEqualTo(first);
    assertThat(scene.seek(scene.viewing(title), 40)).isNotEqualTo(first);
    assertThat(scene.seek(scene.viewing(title), 3)).isNotEqualTo(first);
    assertThat(planner.effects().starts()).hasSize(3);
  }

  @Test
  void aGapIsFetchedOnceWhenItEntersTheWindowAndTheFillStopsAtItsEnd() throws Refusal {
    Title title = scene.title("a", 0, 1, 2, 3, 5, 6, 7, 8);
    UUID viewing = scene.viewing(title);
    assertThat(scene.seek(viewing, 0)).isEqualTo(new BlockSource.Stored(block(title, 0), 4));
    assertThat(planner.effects().starts()).isEmpty();

    scene.next(viewing, 1);
    scene.next(viewing, 2);
    List<FillOrder> orders = planner.effects().starts();
    assertThat(orders).extracting(FillOrder::from).containsExactly(mark(4));
    long fill = orders.get(0).id();
    planner.fills().reached(fill, new Landmark(MediaTime.ofSeconds(7), 77));
    planner.fills().reached(fill, mark(4));
    assertThat(planner.effects().stops()).isEmpty();

    assertThat(scene.deliver(fill, block(title, 4))).containsExactly(0, 1, 2, 3);
    assertThat(planner.effects().stops()).containsExactly(fill);
  }

  @Test
  void aFillRunsTwoWindowsAheadOfAPausedViewerAndNoFurther() throws Refusal {
    Title title = scene.title("a");
    long fill = fill(scene.seek(scene.viewing(title), 0));
    planner.fills().reached(fill, Landmark.START);
    int number = 0;
    while (planner.effects().stops().isEmpty()) {
      scene.deliver(fill, block(title, number++));
    }
    assertThat(scene.whole(title)).containsExactly(0, 1, 2, 3, 4, 5, 6);
  }

  @Test
  void aFillThatCouldNotSupplyABlockIsNotNamedForItAgain() throws Refusal {
    UUID viewing = scene.viewing(scene.title("a"));
    long first = fill(scene.next(viewing, 3));
    long second =
        fill(
            planner.viewings().supplyOrRefuse(new BlockRequest(viewing, mark(3), false, 4, first)));
    long third =
        fill(
            planner
                .viewings()
                .supplyOrRefuse(new BlockRequest(viewing, mark(3), false, 4, second)));
    assertThat(List.of(first, second, third)).doesNotHaveDuplicates();
  }

  @Test
  void atTheSessionCapAPrefetchMakesWayForAWaitingViewer() throws Refusal {
    scene.maxSessions = 1;
    scene.seek(scene.viewing(scene.title("a", 0, 1)), 0);
    long prefetch = planner.effects().starts().get(0).id();
    UUID waiting = scene.viewing(scene.title("b"));

    assertThatThrownBy(() -> scene.seek(waiting, 0))
        .hasMessageContaining("sessions of the origin o are in use");
    assertThat(planner.effects().stops()).containsExactly(prefetch);
    planner.fills().ended(prefetch, Scene.DONE);
    assertThat(scene.seek(waiting, 0)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aBlockThatStartsWithAnotherFrameIsNeverSupplied() throws Refusal {
    UUID viewing = scene.viewing(scene.title("a", 3));
    Landmark other = new Landmark(mark(3).time(), 999);
    assertThat(planner.viewings().supplyOrRefuse(new BlockRequest(viewing, other, false, 4, null)))
        .isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aBlockThatContradictsItsNeighbourEmptiesTheTitle() throws Refusal {
    Title title = scene.title("a", 1, 2, 9);
    long fill = fill(scene.seek(scene.viewing(title), 0));
    Block first = block(title, 0);
    scene.deliver(
        fill,
        new Block(
            first.id(),
            first.start(),
            new Landmark(mark(1).time(), 999),
            false,
            first.layerBytes()));
    assertThat(scene.whole(title)).containsExactly(0);
  }

  @Test
  void aMovedOriginTakesItsTitlesFillsAndViewingsWithIt() throws Refusal {
    Title title = scene.title("a", 5);
    UUID viewing = scene.viewing(title);
    long fill = fill(scene.seek(viewing, 0));
    scene.lookups.originMoved("o");

    Effects effects = planner.effects();
    assertThat(effects.stops()).contains(fill);
    assertThat(effects.drops()).hasSize(4);
    assertThat(planner.fills().reserveLayers(fill, block(title, 0))).isEmpty();
    assertThatThrownBy(() -> scene.next(viewing, 1)).hasMessageContaining("another URL");
  }

  @Test
  void filesWrittenForATitleThatWentMeanwhileAreDeleted() throws Refusal {
    Title title = scene.title("a");
    long fill = fill(scene.seek(scene.viewing(title), 0));
    List<Integer> layers = planner.fills().reserveLayers(fill, block(title, 0));
    scene.lookups.originMoved("o");
    planner.fills().written(fill, block(title, 0), layers, true);
    assertThat(planner.effects().drops()).hasSize(4);
    assertThat(planner.index().bytes()).isZero();
  }

  @Test
  void aThinBlockIsFetchedWholeUnlessItsOriginIsOutOfReach() throws Refusal {
    Title title = scene.title("a", 0, 1);
    planner.storage().segmentUnreadable(block(title, 1).segment(2));
    UUID viewing = scene.viewing(title);
    long fill = fill(scene.next(viewing, 1));
    BlockSource.Stored thin = new BlockSource.Stored(block(title, 1), 2);
    assertThat(planner.viewings().fallback(new BlockRequest(viewing, mark(1), false, 4, null)))
        .contains(thin);

    planner.fills().ended(fill, new FillOutcome(FillOutcome.Kind.FAILED, 0, "refused at once"));
    long again = fill(scene.next(viewing, 1));
    scene.pass(5);
    planner.fills().ended(again, new FillOutcome(FillOutcome.Kind.FAILED, 0, "timed out"));
    assertThat(scene.next(viewing, 1)).isEqualTo(thin);
    scene.pass(31);
    assertThat(scene.deliver(fill(scene.next(viewing, 1)), block(title, 1))).containsExactly(2);
  }

  @Test
  void anEndedFillServesTheViewingsThatTrailedItAndNoLaterOne() throws Refusal {
    Title title = scene.title("a");
    UUID trailing = scene.viewing(title);
    long fill = fill(scene.seek(trailing, 0));
    planner.fills().reached(fill, Landmark.START);
    planner.fills().reached(fill, mark(1));
    planner.fills().ended(fill, Scene.DONE);
    scene.pass(1);
    assertThat(fill(scene.next(trailing, 1))).isEqualTo(fill);
    assertThat(fill(scene.seek(scene.viewing(title), 0))).isNotEqualTo(fill);
  }

  @Test
  void whenNothingCanGoTheBlockIsNotStored() throws Refusal {
    scene.set("cacheBytes", 10 * Scene.BLOCK_BYTES);
    scene.titles.pin(scene.cached(scene.title("pinned", 0, 1, 2, 3, 4, 5, 6, 7)).id(), true);
    Title title = scene.title("a");
    long fill = fill(scene.seek(scene.viewing(title), 0));
    planner.fills().reached(fill, Landmark.START);
    for (int number = 0; number < 3; number++) {
      scene.deliver(fill, block(title, number));
    }
    assertThat(scene.whole(title)).containsExactly(0, 1);
  }
}
