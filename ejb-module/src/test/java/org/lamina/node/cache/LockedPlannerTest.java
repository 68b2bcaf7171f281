package org.lamina.node.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.lang.reflect.Proxy;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.policy.Policy;

class LockedPlannerTest {
  private final List<String> disk = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> deleted = new CompletableFuture<>();
  private final Planner planner =
      new Planner(Policy.DEFAULT, origin -> Optional.empty(), Clock.systemUTC());
  private final LockedPlanner locked =
      new LockedPlanner(
          planner,
          slowAdapter(),
          Executors.newSingleThreadScheduledExecutor(),
          change -> {},
          standings -> {},
          trouble -> {});

  @Test
  void aWriteWaitsForTheDeletionsThatAnotherThreadHasDecided() throws Exception {
    CachedTitle cached = withABlock("a");
    var id = new BlockId(cached.title().edition(), 0);

    new Thread(() -> locked.tell(same -> same.titles().purge(cached))).start();
    await().until(() -> disk.contains("deleting"));
    Thread writer = new Thread(() -> locked.write(id, () -> disk.add("written")));
    writer.start();
    await().until(() -> writer.getState() != Thread.State.RUNNABLE);
    deleted.complete(null);
    writer.join();

    assertThat(disk).containsExactly("deleting", "deleted", "written");
  }

  @Test
  void anEffectThatFailsKeepsNoOtherFromBeingCarriedOut() {
    List<CacheChange> changes = new ArrayList<>();
    var failing =
        new LockedPlanner(
            planner,
            slowAdapter(),
            Executors.newSingleThreadScheduledExecutor(),
            change -> {
              changes.add(change);
              throw new IllegalStateException("the queue is full");
            },
            standings -> {},
            trouble -> {});
    List<CachedTitle> titles = List.of(withABlock("a"), withABlock("b"));
    planner.effects();
    deleted.complete(null);

    assertThatThrownBy(() -> failing.tell(same -> titles.forEach(same.titles()::purge)))
        .hasMessage("the queue is full");

    assertThat(changes)
        .extracting(CacheChange::title)
        .contains(titles.get(0).id(), titles.get(1).id());
    assertThat(disk).containsExactly("deleting", "deleted");
  }

  private CachedTitle withABlock(String path) {
    MediaTime end = MediaTime.ofSeconds(2);
    var description = new Description("m=video 0 RTP/AVP 96\r\n", end, Validity.NONE);
    var title = new Title(new TitleName("o", path), UUID.randomUUID(), description);
    CachedTitle cached = planner.titles().restore(title);
    var block =
        new Block(
            new BlockId(title.edition(), 0), Landmark.START, Landmark.at(end), true, List.of(9L));
    planner.titles().restore(cached, block, 0);
    return cached;
  }

  private MediaCommands slowAdapter() {
    return (MediaCommands)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {MediaCommands.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("drop")) {
                disk.add("deleting");
                deleted.join();
                disk.add("deleted");
              }
              return null;
            });
  }
}
