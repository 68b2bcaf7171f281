package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.Lookup;
import org.lamina.media.Refusal;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;

/** When a copy is checked, and whose age it has. */
class FreshnessTest {
  private final Scene scene = new Scene();

  @Test
  void aTitleWithNoStatedLifetimeHoldsForAMinute() throws Refusal {
    Title title = scene.full("a");

    scene.pass(59);
    assertThat(scene.lookups.lookUp(title.name(), null)).isEqualTo(new Lookup.Known(title));
    scene.pass(1);
    assertThat(ask(title).stale()).isEqualTo(title);
    assertThat(ask(title).samples()).as("for every viewer who shares the check").isNotNull();
    scene.title("a");
    assertThat(scene.lookups.lookUp(title.name(), null)).isEqualTo(new Lookup.Known(title));
  }

  @Test
  void checksLookAllOverATitleAndFirstNearItsEnd() throws Refusal {
    Title title = scene.full("a");
    scene.pass(60);
    assertThat(ask(title).samples().keyFrame()).isEqualTo(Scene.mark(Scene.BLOCKS - 1));

    Set<Long> tenths = new HashSet<>();
    for (int check = 0; check < 30; check++) {
      tenths.add(ask(title).samples().keyFrame().time().micros() / 6_000_000);
      scene.title("a");
      scene.pass(60);
    }
    assertThat(tenths).hasSize(10);
  }

  @Test
  void everyCheckAlsoLooksNearTheEnd() throws Refusal {
    Title title = scene.full("a");
    for (int check = 0; check < 30; check++) {
      scene.pass(60);
      Lookup.Samples samples = ask(title).samples();
      assertThat((samples.last() == null ? samples.keyFrame() : samples.last()).time().seconds())
          .isGreaterThanOrEqualTo(Scene.mark(Scene.BLOCKS - 1).time().seconds() - 10);
      scene.title("a");
    }
  }

  @Test
  void aChildsMinuteCountsFromItsParentsCheck() throws Refusal {
    Title title = scene.full("a");
    scene.pass(60);

    Title told =
        scene.lookups.described(
            title.name(),
            Scene.UPSTREAM,
            Scene.MINUTE.with(
                new Validity(
                    "",
                    Duration.ofSeconds(60),
                    false,
                    Duration.ofSeconds(50),
                    Caching.UNRESTRICTED)));

    assertThat(told.description().validity().age()).as("for its own children").hasSeconds(50);
    scene.pass(9);
    assertThat(scene.lookups.lookUp(title.name(), null)).isInstanceOf(Lookup.Known.class);
    scene.pass(1);
    assertThat(ask(title).samples()).isNotNull();
  }

  @Test
  void afterAStartEveryTitleIsChecked() throws Refusal {
    Title title = new Title(new TitleName("o", "a"), UUID.randomUUID(), Scene.MINUTE);
    scene.titles.restore(scene.titles.restore(title), Scene.block(title, 0), 0);

    assertThat(ask(title).samples()).isNotNull();
  }

  @Test
  void aCheckTakesNoSessionThatTheOriginLacks() throws Refusal {
    scene.maxSessions = 1;
    Title title = scene.full("a");
    scene.now = scene.now.plusSeconds(60);
    scene.seek(scene.viewing(scene.title("b")), 0);

    assertThat(ask(title).samples()).isNull();
  }

  @Test
  void aPastRecordingIsCheckedOnlyWhileItsHolesMayBeFilled() throws Refusal {
    Title whole = recording("whole", "20291231T080000Z-20291231T080100Z");
    Title old =
        recording("old", "20200101T080000Z-20200101T080020Z;20200101T080040Z-20200101T080100Z");
    Title recent =
        recording("recent", "20291231T080000Z-20291231T080020Z;20291231T080040Z-20291231T080100Z");

    scene.pass(30 * 86_400);

    assertThat(scene.lookups.lookUp(whole.name(), null)).isInstanceOf(Lookup.Known.class);
    assertThat(scene.lookups.lookUp(old.name(), null)).isInstanceOf(Lookup.Known.class);
    assertThat(ask(recent).stale()).isEqualTo(recent);
    scene.lookups.described(
        recent.name(), Scene.UPSTREAM, recent.description().with(Validity.NONE));
    scene.pass(86_400);
    assertThat(scene.lookups.lookUp(recent.name(), null)).isInstanceOf(Lookup.Known.class);
  }

  @Test
  void aPeersCopyIsTakenWithItsAge() throws Refusal {
    Pair pair = new Pair();
    pair.there.full("a");
    pair.there.pass(45);
    Title title = pair.here.title("a");

    pair.play(pair.here.viewing(title), 0, Pair.FAST);

    assertThat(pair.filledFrom()).isEmpty();
    pair.here.pass(15);
    assertThat(pair.here.lookups.lookUp(title.name(), null))
        .isInstanceOfSatisfying(Lookup.Ask.class, ask -> assertThat(ask.stale()).isEqualTo(title));
  }

  @Test
  void aPeersStaleCopyIsNotTakenOnItsWord() throws Refusal {
    Pair pair = new Pair();
    Title theirs = pair.there.full("a");
    pair.there.pass(60);

    pair.play(pair.here.viewing(pair.here.title("a")), 0, Pair.FAST);

    assertThat(pair.crossed).isEmpty();
    assertThat(pair.filledFrom()).containsExactly(0);
    assertThat(pair.there.lookups.checkBeforeOffering(theirs.name())).isPresent();
  }

  @Test
  void aPeersCheckIsWaitedForAWhile() throws Refusal {
    for (int tenths : List.of(30, 60)) {
      Pair pair = new Pair();
      pair.there.full("a");
      pair.there.pass(60);
      pair.checking = true;
      UUID viewing = pair.here.viewing(pair.here.title("a"));
      for (int i = 0;
          i < tenths && pair.here.seek(viewing, 0) instanceof BlockSource.Waiting;
          i++) {
        pair.settle();
        pair.here.now = pair.here.now.plusMillis(100);
      }
      pair.checking = false;
      pair.there.title("a");
      pair.settle();
      pair.here.now = pair.here.now.plusMillis(100);

      pair.play(viewing, 0, Pair.FAST);

      assertThat(pair.filledFrom()).isEqualTo(tenths == 30 ? List.of() : List.of(0));
    }
  }

  @Test
  void aPeersCopyWithAnotherValidatorIsNotTaken() throws Refusal {
    Pair pair = new Pair();
    TitleName name = pair.there.full("a").name();
    pair.there.lookups.described(
        name,
        Scene.UPSTREAM,
        Scene.MINUTE.with(new Validity("1", null, false, Duration.ZERO, Caching.UNRESTRICTED)));
    Title title =
        pair.here.lookups.described(
            name,
            Scene.UPSTREAM,
            Scene.MINUTE.with(new Validity("2", null, false, Duration.ZERO, Caching.UNRESTRICTED)));

    pair.play(pair.here.viewing(title), 0, Pair.FAST);

    assertThat(pair.crossed).isEmpty();
    assertThat(pair.filledFrom()).containsExactly(0);
  }

  private Title recording(String path, String spans) throws Refusal {
    Title title =
        scene.lookups.described(
            new TitleName("o", path),
            Scene.UPSTREAM,
            new Description(
                "a=x-lamina-clock:clock=" + spans + "\r\n" + Scene.MINUTE.media(),
                Scene.MINUTE.duration(),
                Validity.NONE));
    scene.titles.restore(scene.cached(title), Scene.block(title, 0), 0);
    return title;
  }

  private Lookup.Ask ask(Title title) throws Refusal {
    return (Lookup.Ask) scene.lookups.lookUp(title.name(), null);
  }
}
