package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.Refusal;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.PeerOrder;

/** When a viewing that has been told to wait is woken. */
class WaitingTest {
  private final Scene scene = new Scene();
  private final Planner planner = scene.planner;

  @Test
  void aMissAtTheSessionCapIsWokenOnceWhenASessionEnds() throws Refusal {
    scene.maxSessions = 1;
    scene.preload(scene.title("a"));
    long preload = planner.effects().starts().get(0).id();
    BlockRequest request = start(scene.viewing(scene.title("b")));

    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
    Effects waiting = planner.effects();
    assertThat(waiting.stops()).containsExactly(preload);
    assertThat(waiting.wakes()).isEmpty();

    planner.fills().ended(preload, Scene.DONE);
    planner.viewings().alarm(waiting.alarms().get(0));
    assertThat(planner.effects().wakes()).containsExactly(request.viewing());
    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aMissAtTheSessionCapIsWokenWhenTheViewerOfThatSessionMovesToTheDisk() throws Refusal {
    scene.maxSessions = 1;
    UUID first = scene.viewing(scene.title("a", 20, 21));
    long fill = Scene.fill(scene.seek(first, 0));
    BlockRequest request = start(scene.viewing(scene.title("b")));
    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
    assertThat(planner.effects().stops()).isEmpty();

    assertThat(scene.seek(first, 40.5)).isInstanceOf(BlockSource.Stored.class);

    assertThat(planner.effects().wakes()).containsExactly(request.viewing());
    planner.viewings().supply(request);
    assertThat(planner.effects().stops()).containsExactly(fill);
  }

  @Test
  void aCheckOfATokenTakesAPreloadsSessionAndKeepsAMissWaiting() throws Refusal {
    scene.maxSessions = 1;
    scene.preload(scene.title("a"));
    long preload = planner.effects().starts().get(0).id();
    BlockRequest request = start(scene.viewing(scene.title("b")));
    UUID check = UUID.randomUUID();

    assertThat(scene.lookups.takeSession(check, "o")).isFalse();
    assertThat(planner.effects().stops()).containsExactly(preload);
    planner.fills().ended(preload, Scene.DONE);
    scene.pass(1);
    Effects freed = planner.effects();
    assertThat(freed.wakes()).containsExactly(check);
    assertThat(freed.starts()).isEmpty();

    assertThat(scene.lookups.takeSession(check, "o")).isTrue();
    scene.pass(1);
    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
    assertThat(planner.effects().starts()).isEmpty();
    scene.lookups.returnSession(check);
    assertThat(planner.effects().wakes()).containsExactly(request.viewing());
    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aCheckOfATokenNeverTakesAViewersSession() throws Refusal {
    scene.maxSessions = 1;
    UUID viewing = scene.viewing(scene.title("a"));
    long fill = Scene.fill(scene.seek(viewing, 0));
    UUID check = UUID.randomUUID();

    assertThat(scene.lookups.takeSession(check, "o")).isFalse();
    assertThat(planner.effects().stops()).isEmpty();

    scene.lookups.returnSession(check);
    planner.viewings().ended(viewing);
    planner.fills().ended(fill, Scene.DONE);
    assertThat(planner.effects().wakes()).isEmpty();
    scene.preload(scene.title("b"));
    assertThat(planner.effects().starts()).hasSize(1);
  }

  @Test
  void aRequestThatReturnsAfterAnotherWaitsAnew() throws Refusal {
    BlockRequest request = behindAFullLink(scene.viewing(scene.head("a", 2)));
    var other = new BlockRequest(request.viewing(), Scene.mark(10), true, 4, null);
    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
    assertThat(planner.viewings().supply(other)).isInstanceOf(BlockSource.Waiting.class);
    scene.now = scene.now.plusMillis(1700);

    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
  }

  @Test
  void aMissThatFindsNoRoomIsRefusedAtItsDeadline() throws Refusal {
    BlockRequest request = behindAFullLink(scene.viewing(scene.head("a", 2)));
    Instant asked = scene.now;

    for (int wait = 0; wait < 2; wait++) {
      assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
      scene.now = planner.effects().alarms().get(0);
      planner.viewings().alarm(scene.now);
      assertThat(planner.effects().wakes()).containsExactly(request.viewing());
    }

    assertThat(Duration.between(asked, scene.now)).hasMillis(1650);
    assertThatThrownBy(() -> planner.viewings().supply(request)).hasMessageContaining("budget");
  }

  @Test
  void theEndOfAViewingWakesThoseWhoWaitForItsLink() throws Refusal {
    UUID first = scene.viewing(scene.head("a", 2));
    BlockRequest request = behindAFullLink(first);
    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);

    planner.viewings().ended(first);

    assertThat(planner.effects().wakes()).containsExactly(request.viewing());
    assertThat(planner.viewings().supply(request)).isInstanceOf(BlockSource.Stored.class);
  }

  @Test
  void aPeersReplyAndThenItsBlockEachWakeTheViewing() throws Refusal {
    Pair pair = new Pair();
    Planner here = pair.here.planner;
    pair.there.full("x");
    Title title = pair.here.title("x");
    BlockRequest request = start(pair.here.viewing(title));
    assertThat(here.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
    var query = (PeerOrder.Query) here.effects().orders().get(0);

    pair.taker.replied("a", query.id(), pair.there.planner.peerService().reply("b", query.query()));
    assertThat(here.effects().wakes()).containsExactly(request.viewing());

    assertThat(here.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
    Effects ordered = here.effects();
    assertThat(ordered.wakes()).isEmpty();
    pair.taker.fetched(
        "a", ((PeerOrder.Fetch) ordered.orders().get(0)).fetch().id(), Scene.block(title, 0), 4);
    assertThat(here.effects().wakes()).containsExactly(request.viewing());
    assertThat(here.viewings().supply(request)).isInstanceOf(BlockSource.Fetched.class);
  }

  @Test
  void aMissThatTurnsToAPeerLetsTheNextInLineHaveTheSession() throws Refusal {
    Scene here = new Pair().here;
    Planner taker = here.planner;
    here.maxSessions = 2;
    taker.cooperation().lost("a", "it has hung up");
    List<Title> preloaded = List.of(here.title("x"), here.title("y"));
    BlockRequest first = start(here.viewing(here.title("b")));
    BlockRequest second = start(here.viewing(here.title("c")));
    preloaded.forEach(here::preload);
    long fill = taker.effects().starts().get(0).id();
    assertThat(taker.viewings().supply(first)).isInstanceOf(BlockSource.Waiting.class);
    here.now = here.now.plusMillis(10);
    assertThat(taker.viewings().supply(second)).isInstanceOf(BlockSource.Waiting.class);

    taker.cooperation().connected("a");
    assertThat(taker.viewings().supply(first)).isInstanceOf(BlockSource.Waiting.class);
    assertThat(taker.effects().orders()).hasAtLeastOneElementOfType(PeerOrder.Query.class);
    taker.cooperation().lost("a", "it has hung up");

    taker.fills().ended(fill, Scene.DONE);

    assertThat(taker.viewings().supply(second)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aPurgeWakesAViewingThatWaitsForAPeer() throws Refusal {
    Scene here = new Pair().here;
    Title title = here.title("x");
    BlockRequest request = start(here.viewing(title));
    assertThat(here.planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);

    here.titles.purge(here.cached(title));

    assertThat(here.planner.effects().wakes()).containsExactly(request.viewing());
  }

  @Test
  void aSilentPeerIsGivenUpAtTheAlarm() throws Refusal {
    Scene here = new Pair().here;
    BlockRequest request = start(here.viewing(here.title("x")));
    Instant asked = here.now;
    here.now = asked.plusMillis(970);
    assertThat(here.planner.viewings().supply(request)).isInstanceOf(BlockSource.Waiting.class);
    assertThat(here.planner.effects().alarms()).containsExactly(asked.plusSeconds(1));

    here.now = asked.plusSeconds(1);
    here.planner.viewings().alarm(here.now);

    assertThat(here.planner.effects().wakes()).containsExactly(request.viewing());
    assertThat(here.planner.viewings().supply(request)).isInstanceOf(BlockSource.Filling.class);
  }

  @Test
  void aDownloadThatSleepsAsItIsToldGetsTheWholeBudget() {
    scene.budget = 800_000L;
    Instant end = scene.now.plusSeconds(30);
    long bytes = 0;
    while (scene.now.isBefore(end)) {
      bytes += planner.traffic().takeWebBytes("o", 65_536);
      scene.now = scene.now.plus(planner.traffic().untilWebBytes("o", 65_536));
    }

    assertThat(bytes).isBetween(2_950_000L, 3_050_000L);
  }

  /** A new viewing's request, once another viewing has taken the link. */
  private BlockRequest behindAFullLink(UUID first) throws Refusal {
    scene.budget = 600_000L;
    scene.seek(first, 20);
    return start(scene.viewing(scene.head("b", 2)));
  }

  private static BlockRequest start(UUID viewing) {
    return new BlockRequest(viewing, Landmark.START, true, 4, null);
  }
}
