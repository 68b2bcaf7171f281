package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lamina.node.planner.Scene.block;
import static org.lamina.node.planner.Scene.fill;
import static org.lamina.node.planner.Scene.mark;

import java.util.UUID;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.settings.Schedule;

/** Who gets a link with room for one title of 400 kbit/s. */
class AdmissionTest {
  private final Scene scene = new Scene();
  private final Planner planner = scene.planner;

  @BeforeEach
  void budget() {
    scene.budget = 600_000L;
  }

  @Test
  void aNewcomerIsRefusedUntilThereIsRoomAndLeavesNoTrace() throws Refusal {
    UUID first = miss("a");
    UUID second = scene.viewing(scene.head("b", 2));
    assertRefused(
        () -> scene.seek(second, 20),
        "the link to o has a budget of 600 kbit/s, viewings under way take 400 kbit/s, and this title needs 400 kbit/s");
    assertThat(planner.effects().starts()).isEmpty();

    planner.viewings().ended(first);
    assertThat(scene.seek(scene.viewing(scene.head("c", 2)), 20))
        .isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void hitsAndViewersWhoShareAFillCostNothing() throws Refusal {
    Title title = scene.head("a", 2);
    BlockSource shared = scene.seek(scene.viewing(title), 4);
    assertThat(scene.seek(scene.viewing(title), 4)).isEqualTo(shared);
    assertThat(scene.seek(scene.viewing(title), 0)).isInstanceOf(BlockSource.Stored.class);
    assertThat(scene.seek(scene.viewing(scene.full("b")), 0))
        .isInstanceOf(BlockSource.Stored.class);
  }

  @Test
  void aCachedHeadThatWouldSoonRunDryIsRefusedAtOnce() throws Refusal {
    miss("a");
    UUID viewing = scene.viewing(scene.head("b", 3));
    assertRefused(() -> scene.seek(viewing, 0), "budget");
    assertThat(planner.viewings().fallback(new BlockRequest(viewing, mark(0), true, 4, null)))
        .isEmpty();
    assertThat(scene.seek(scene.viewing(scene.head("c", 20)), 0))
        .isInstanceOf(BlockSource.Stored.class);
  }

  @Test
  void theLinkIsKeptForTheLaterMissesAndSeeksOfAViewingOnAHit() throws Refusal {
    UUID playing = scene.viewing(scene.head("a", 25));
    assertThat(scene.seek(playing, 0)).isInstanceOf(BlockSource.Stored.class);
    assertRefused(() -> miss("b"), "viewings under way take 400 kbit/s");

    long miss = fill(scene.next(playing, 25));
    assertThat(fill(scene.seek(playing, 57))).isNotEqualTo(miss);
    assertThat(planner.effects().stops()).containsExactly(miss);
  }

  @Test
  void aViewerWhoSharedAFillCannotSeekAtTheCostOfTheOneBefore() throws Refusal {
    Title title = scene.head("a", 2);
    BlockSource shared = scene.next(scene.viewing(title), 2);
    UUID second = scene.viewing(title);
    scene.next(second, 2);
    planner.effects();
    assertRefused(() -> scene.seek(second, 40), "budget");
    assertThat(scene.next(second, 3)).isEqualTo(shared);
    assertThat(planner.effects().stops()).isEmpty();
  }

  @Test
  void aLongPauseGivesUpTheLink() throws Refusal {
    scene.seek(scene.viewing(scene.head("a", 25)), 0);
    scene.pass(60);
    assertRefused(() -> miss("b"), "budget");
    scene.pass(1);
    miss("c");
  }

  @Test
  void aLowerBudgetRefusesNewcomersAndSparesThoseWhoPlay() throws Refusal {
    scene.schedule = Schedule.parse("11:00-12:01 rate=1M");
    scene.pass(50);
    UUID first = miss("a");
    UUID second = miss("b");
    scene.pass(10);
    assertThat(planner.effects().stops()).isEmpty();
    assertRefused(() -> miss("c"), "a budget of 600 kbit/s, viewings under way take 800 kbit/s");
    assertThat(scene.seek(first, 40)).isInstanceOf(BlockSource.Filling.class);
    assertThat(scene.seek(second, 40)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void originsOnOneLinkShareItsBudget() throws Refusal {
    miss("a");
    UUID viewing =
        scene.viewing(
            scene.lookups.described(new TitleName("twin", "b"), Scene.UPSTREAM, Scene.MINUTE));
    long fill = fill(scene.seek(viewing, 0));
    planner.traffic().fillDescribed(fill, 300_000);
    assertThat(planner.effects().stops()).containsExactly(fill);
    assertRefused(
        () -> planner.viewings().supplyOrRefuse(new BlockRequest(viewing, mark(0), true, 4, fill)),
        "the link to o has a budget");
  }

  @Test
  void aColdTitleWhoseStatedRateFitsGoesOn() throws Refusal {
    miss("a");
    planner.traffic().fillDescribed(fill(scene.seek(scene.viewing(scene.title("b")), 0)), 200_000);
    assertThat(planner.effects().stops()).isEmpty();
  }

  @Test
  void aTitleThatProvesTooLargeEndsItsOwnViewingAndNoEarlierOne() throws Refusal {
    UUID first = miss("a");
    UUID second = scene.viewing(scene.title("b"));
    long fill = fill(scene.seek(second, 0));
    planner.traffic().fillDescribed(fill, 100_000);
    for (int number = 0; number < 3; number++) {
      assertThat(planner.effects().stops()).isEmpty();
      planner.traffic().fillMeasured(fill, new FillTraffic(Scene.BLOCK_BYTES, 80, 0, 0));
      planner.fills().reached(fill, mark(number));
    }
    assertThat(planner.effects().stops()).containsExactly(fill);
    assertRefused(() -> scene.next(second, 2), "this title needs 400 kbit/s");
    assertThat(scene.next(first, 11)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aSessionIsKeptForAViewingThatHasPlayedAndWillMiss() throws Refusal {
    scene.budget = null;
    scene.maxSessions = 1;
    UUID playing = scene.viewing(scene.head("a", 25));
    scene.seek(playing, 0);
    planner.viewings().played(playing, new PlayedPart(MediaTime.ZERO, mark(1).time(), 4));
    assertRefused(() -> miss("b"), "all 1 sessions of the origin o are in use");
    assertThat(scene.next(playing, 25)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void withNoRoomTheCachedLayersAreServedUnlessTheOriginIsNeverThinned() throws Refusal {
    miss("a");
    Title title = scene.thin("b", 2);
    assertThat(scene.seek(scene.viewing(title), 0))
        .isEqualTo(new BlockSource.Stored(block(title, 0), 2));
    assertThat(planner.effects().starts()).isEmpty();
    scene.neverThin = true;
    assertRefused(() -> scene.seek(scene.viewing(title), 0), "budget");
  }

  /** A new viewing that takes a title from its origin. */
  private UUID miss(String path) throws Refusal {
    UUID viewing = scene.viewing(scene.head(path, 2));
    assertThat(scene.seek(viewing, 20)).isInstanceOf(BlockSource.Filling.class);
    assertThat(planner.effects().starts()).hasSize(1);
    return viewing;
  }

  private static void assertRefused(ThrowingCallable request, String cause) {
    assertThatThrownBy(request)
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.kind()).isEqualTo(Refusal.Kind.NO_CAPACITY))
        .hasMessageContaining(cause);
  }
}
