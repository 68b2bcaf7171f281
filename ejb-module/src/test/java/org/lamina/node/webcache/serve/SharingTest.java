package org.lamina.node.webcache.serve;

import static java.util.Arrays.copyOfRange;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class SharingTest extends CacheScene {
  private final List<Thread> threads = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({TAGGED + ", 1", FRESH + ", 1", "Cache-Control: private, 8"})
  void concurrentMissesShareOneRequestIfTheyMay(String fields, int requests) throws Exception {
    byte[] bytes = origin.serve(1, LARGE, fields);
    origin.gate = new Semaphore(0);
    var viewers = IntStream.range(0, 8).mapToObj(i -> start(() -> get("a"))).toList();
    await()
        .until(
            () ->
                threads.stream().allMatch(thread -> thread.getState() == Thread.State.WAITING)
                    && origin.gate.hasQueuedThreads());
    origin.gate.release(100);
    for (var viewer : viewers) {
      assertThat(viewer.get().bytes).isEqualTo(bytes);
    }
    assertThat(origin.requests).hasSize(requests);
  }

  @Test
  void eachReadsAtItsOwnPaceAndNoneNeedsTheFirst() throws Exception {
    byte[] bytes = origin.serve(1, LARGE, FRESH);
    WebResponse first = ask("GET", "a");
    WebResponse slow = ask("GET", "a");
    read(first.body(), 3 * SLICE);
    first.body().close(false);
    Got late = get("a");
    assertThat(late.how()).isEqualTo("fwd=miss; collapsed");
    assertThat(late.bytes).isEqualTo(bytes);
    assertThat(finish(slow).bytes).isEqualTo(bytes);
    assertThat(origin.sent).hasValue(LARGE);
  }

  @Test
  void aResponseThatMustBeValidatedStillSharesItsBody() throws Exception {
    byte[] bytes = origin.serve(1, LARGE, "Cache-Control: no-cache & ETag: \"1\"");
    WebResponse first = ask("GET", "a");
    assertThat(get("a").bytes).isEqualTo(bytes);
    assertThat(finish(first).bytes).isEqualTo(bytes);
    assertThat(origin.sent).hasValue(LARGE);
  }

  @Test
  void aTransferEndsWithItsLastReader() throws Exception {
    origin.serve(1, LARGE, TAGGED);
    ResponseBody body = ask("GET", "a").body();
    read(body, SLICE + 1);
    body.close(false);
    assertThat(origin.sent.get()).isLessThan(2L * SLICE);
  }

  /**
   * With one version nothing may break; with more, a break is the only alternative to the truth.
   */
  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "3, true"})
  void aCrowdInASmallCacheNeverGetsAWrongByte(int count, boolean tagged) throws Exception {
    store.limit(14L * SLICE);
    List<FakeOrigin.Version> versions = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      origin.serve(
          i, LARGE, FRESH + " & X-Version: " + i + (tagged ? " & ETag: \"" + i + "\"" : ""));
      versions.add(origin.version);
    }
    var viewers =
        IntStream.range(0, 6)
            .mapToObj(seed -> start(() -> browse(new Random(seed), versions)))
            .toList();
    for (var viewer : viewers) {
      assertThat(viewer.get()).isPositive();
    }
  }

  private int browse(Random random, List<FakeOrigin.Version> versions) throws Exception {
    int whole = 0;
    for (int i = 0; i < 25; i++) {
      if (random.nextInt(10) == 0) {
        origin.version = versions.get(random.nextInt(versions.size()));
        store.dropAll(object -> random.nextBoolean());
      }
      int from = random.nextBoolean() ? 0 : random.nextInt(LARGE);
      int to = random.nextBoolean() ? LARGE : from + 1 + random.nextInt(LARGE - from);
      try {
        Got got = get("p" + random.nextInt(3), "Range: bytes=" + from + "-" + (to - 1));
        byte[] truth = versions.get(Integer.parseInt(got.fields.joined("X-Version"))).bytes;
        assertThat(Arrays.mismatch(got.bytes, copyOfRange(truth, from, to))).isEqualTo(-1);
        whole++;
      } catch (IOException e) {
        assertThat(versions).as("%s", e).hasSizeGreaterThan(1);
      }
    }
    return whole;
  }

  private <T> FutureTask<T> start(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    threads.add(thread);
    thread.start();
    return task;
  }
}
