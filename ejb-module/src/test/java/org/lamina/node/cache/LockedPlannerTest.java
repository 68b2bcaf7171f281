package org.lamina.node.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.reflect.Proxy;
import java.time.Clock;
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
    MediaTime end = MediaTime.ofSeconds(2);
    var description = new Description("m=video 0 RTP/AVP 96\r\n", end, Validity.NONE);
    var title = new Title(new TitleName("o", "a"), UUID.randomUUID(), description);
    var id = new BlockId(title.edition(), 0);
    CachedTitle cached = planner.titles().restore(title);
    planner
        .titles()
        .restore(cached, new Block(id, Landmark.START, Landmark.at(end), true, List.of(9L)), 0);

    new Thread(() -> locked.tell(same -> same.titles().purge(cached))).start();
    await().until(() -> disk.contains("deleting"));
    Thread writer = new Thread(() -> locked.write(id, () -> disk.add("written")));
    writer.start();
    await().until(() -> writer.getState() != Thread.State.RUNNABLE);
    deleted.complete(null);
    writer.join();

    assertThat(disk).containsExactly("deleting", "deleted", "written");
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
