package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Lookup;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.catalog.SetAsides;
import org.lamina.node.planner.snapshot.SetAside;

/** Nothing that an origin does deletes pinned footage. */
class PinnedFootageTest {
  private static final FillOutcome CHANGED =
      new FillOutcome(FillOutcome.Kind.CHANGED, 0, "other footage");
  private static final TitleName CAMERA = new TitleName("o", "camera");

  private final Scene scene = new Scene();

  private interface Change {
    void befall(Scene scene, Title title) throws Refusal;
  }

  @Test
  void whateverShowsAChangeSetsAPinnedTitleAside() throws Refusal {
    List<Change> changes =
        List.of(
            (at, title) -> at.lookups.outdated(title, "404"),
            (at, title) ->
                at.lookups.described(
                    title.name(),
                    Scene.UPSTREAM,
                    new Description(Scene.MINUTE.media(), MediaTime.ofSeconds(61), Validity.NONE)),
            (at, title) -> at.lookups.originMoved("o"),
            (at, title) ->
                at.planner.fills().ended(Scene.fill(at.next(at.viewing(title), 5)), CHANGED),
            (at, title) ->
                assertThat(
                        at.deliver(
                            Scene.fill(at.next(at.viewing(title), 5)), otherFootage(title, 5)))
                    .isEmpty());
    for (Change change : changes) {
      Scene own = new Scene();
      Title title = own.head("a", 5);
      own.titles.pin(own.cached(title).id(), true);

      change.befall(own, title);
      own.set("lowWaterPercent", 1);
      own.set("highWaterPercent", 1);
      own.shrinkTo(10);

      assertThat(own.planner.effects().drops()).isEmpty();
      assertThat(own.cached(title)).as("what is served").isNull();
      assertThat(own.titles.setAsides().all())
          .extracting(SetAside::edition)
          .containsExactly(title.edition());
      assertThat(own.titles.pinnedBytes()).isEqualTo(5 * Scene.BLOCK_BYTES);
      assertThat(own.planner.index().bytes()).isEqualTo(5 * Scene.BLOCK_BYTES);

      assertThat(own.titles.setAsides().delete(title.edition())).isTrue();
      assertThat(own.planner.effects().drops()).hasSize(20);
      assertThat(own.planner.index().bytes()).isZero();
    }
  }

  @Test
  void aTitleThatGainsALabelKeepsItsEditionAndItsFootage() throws Refusal {
    Title title = scene.head("a", 5);
    scene.titles.pin(scene.cached(title).id(), true);
    String labelled = Scene.MINUTE.media() + "a=x-lamina-label:rotation=90\r\n";

    Title now =
        scene.lookups.described(
            title.name(),
            Scene.UPSTREAM,
            new Description(labelled, Scene.MINUTE.duration(), Validity.NONE));

    assertThat(now.edition()).isEqualTo(title.edition());
    assertThat(now.description().media()).isEqualTo(labelled);
    assertThat(scene.whole(title)).hasSize(5);
  }

  @Test
  void itsNewVersionIsAskedForUntilItIsOrdered() throws Refusal {
    Title title = scene.head("a", 5);
    scene.titles.pin(scene.cached(title).id(), true);
    scene.lookups.outdated(title, "404");
    SetAsides setAsides = scene.titles.setAsides();

    SetAside old = setAsides.nextToReplace().orElseThrow();
    assertThat(setAsides.nextToReplace()).isEmpty();
    Title next = scene.title("a");
    assertThat(scene.titles.isPinned(scene.cached(next))).isTrue();
    assertThat(setAsides.nextToReplace()).contains(old);
    setAsides.replaced(old);
    scene.pass(86_400);
    assertThat(setAsides.nextToReplace()).isEmpty();
  }

  @Test
  void aPinnedFileThatCannotBeReadIsNotDeleted() throws Refusal {
    Title title = scene.head("a", 5);
    scene.titles.pin(scene.cached(title).id(), true);

    scene.planner.storage().segmentUnreadable(Scene.block(title, 2).segment(0));

    assertThat(scene.planner.effects().drops()).isEmpty();
    assertThat(scene.whole(title)).containsExactly(0, 1, 3, 4);
    assertThat(scene.titles.pinnedBytes()).isEqualTo(5 * Scene.BLOCK_BYTES);
    scene.titles.purge(scene.cached(title));
    assertThat(scene.planner.effects().drops()).hasSize(20);
    assertThat(scene.planner.index().bytes()).isZero();
  }

  @Test
  void aPinnedRecordingOutlastsWhatItsRecorderOverwrites() throws Refusal {
    Title title = pinnedRecording(recorded(0, 60), 5);

    assertThat(((Lookup.Ask) scene.lookups.lookUp(CAMERA, null)).permanent()).isTrue();
    scene.lookups.outdated(title, "404");
    assertThat(describe(recorded(30, 60))).isEqualTo(title);
    assertThat(describe(new Description("m=audio 0 RTP/AVP 8\r\n", null, Validity.NONE)))
        .isEqualTo(title);
    long fill = Scene.fill(scene.next(scene.viewing(title), 5));
    assertThat(scene.deliver(fill, otherFootage(title, 5))).isEmpty();
    scene.planner.fills().ended(fill, CHANGED);

    assertThat(scene.planner.effects().drops()).isEmpty();
    assertThat(scene.whole(title)).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  void itGainsWhatTheRecorderHasGainedAndKeepsWhatThatHasLost() throws Refusal {
    Title title = pinnedRecording(recorded(0, 20), 9);
    scene.titles.preload(scene.cached(title), MediaTime.ofSeconds(20), false);

    Title grown = describe(recorded(10, 40));

    assertThat(grown.edition()).isEqualTo(title.edition());
    assertThat(grown.description()).isEqualTo(recorded(0, 40));
    assertThat(scene.whole(title)).hasSize(9);
    assertThat(scene.titles.preloads().get(scene.cached(title).id()).orElseThrow().until())
        .isEqualTo(MediaTime.ofSeconds(40));
  }

  @Test
  void theBlockBeforeAFilledHoleStaysUntilItHasComeAgain() throws Refusal {
    Title title = pinnedRecording(recorded(0, 6, 20, 60), 2);
    Block overHole =
        new Block(
            new BlockId(title.edition(), 2), Scene.mark(2), Scene.mark(10), false, List.of(7L));
    scene.titles.restore(scene.cached(title), overHole, 0);
    UUID viewing = scene.viewing(describe(recorded(0, 60)));

    assertThat(scene.next(viewing, 1)).isInstanceOf(BlockSource.Stored.class);
    long fill = Scene.fill(scene.next(viewing, 2));
    assertThat(
            scene
                .planner
                .viewings()
                .fallback(new BlockRequest(viewing, Scene.mark(2), false, 4, fill)))
        .contains(new BlockSource.Stored(overHole, 1));
    assertThat(scene.deliver(fill, Scene.block(title, 5))).as("inside the old block").isEmpty();
    assertThat(scene.planner.effects().drops()).isEmpty();

    assertThat(scene.deliver(fill, Scene.block(title, 2))).hasSize(4);
    assertThat(scene.deliver(fill, Scene.block(title, 3))).hasSize(4);
    assertThat(scene.planner.effects().drops()).containsExactly(overHole.segment(0));
    assertThat(scene.next(viewing, 2)).isEqualTo(new BlockSource.Stored(Scene.block(title, 2), 4));
  }

  @Test
  void footageBeforeItsStartMakesANewVersionAndSetsItAside() throws Refusal {
    Title title = pinnedRecording(recorded(10, 60), 5);

    assertThat(describe(recorded(0, 60)).edition()).isNotEqualTo(title.edition());

    assertThat(scene.titles.setAsides().all())
        .extracting(SetAside::edition)
        .containsExactly(title.edition());
  }

  private Title pinnedRecording(Description description, int blocks) throws Refusal {
    Title title = describe(description);
    for (int number = 0; number < blocks; number++) {
      for (int layer = 0; layer < 4; layer++) {
        scene.titles.restore(scene.cached(title), Scene.block(title, number), layer);
      }
    }
    scene.titles.pin(scene.cached(title).id(), true);
    return title;
  }

  private Title describe(Description description) throws Refusal {
    return scene.lookups.described(CAMERA, Scene.UPSTREAM, description);
  }

  /** With footage between these seconds of the past hour. */
  private static Description recorded(int... edges) {
    StringBuilder spans = new StringBuilder();
    for (int i = 0; i < edges.length; i++) {
      spans
          .append(i == 0 ? "" : i % 2 == 0 ? ";" : "-")
          .append("20300101T11%02d%02dZ".formatted(edges[i] / 60, edges[i] % 60));
    }
    return new Description(
        "a=x-lamina-clock:clock=" + spans + "\r\n" + Scene.MINUTE.media(),
        MediaTime.ofSeconds(edges[edges.length - 1] - edges[0]),
        new Validity("", null, true, Duration.ZERO, Caching.UNRESTRICTED));
  }

  private static Block otherFootage(Title title, int number) {
    Block usual = Scene.block(title, number);
    return new Block(
        usual.id(), new Landmark(usual.start().time(), -1), usual.end(), false, usual.layerBytes());
  }
}
