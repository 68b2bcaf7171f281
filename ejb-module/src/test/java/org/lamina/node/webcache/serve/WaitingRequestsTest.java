package org.lamina.node.webcache.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.fetch.FutureSteps;
import org.lamina.node.webcache.fetch.ObjectAddress;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;

/** The test's thread is the only one here, so a request that held it would never return. */
class WaitingRequestsTest extends CacheScene {
  @Test
  void aSilentOriginUsesUpOnlyItsOwnRoom() throws Exception {
    byte[] poster = origin.serve(1, 1000, TAGGED);
    get("poster");
    var silence = new CompletableFuture<Download>();
    ObjectAddress silent = (method, fields) -> silence;
    var waiting =
        IntStream.range(0, 2048)
            .mapToObj(i -> send("GET", new WebName("o", "p" + i % 1000), silent))
            .toList();
    assertThat(waiting).noneMatch(CompletableFuture::isDone);
    assertThat(status(send("GET", new WebName("o", "more"), silent))).isEqualTo(503);
    assertThat(get("poster").bytes).isEqualTo(poster);
    assertThat(finish(send("GET", new WebName("other", "a"), origin).join()).bytes)
        .isEqualTo(poster);

    silence.completeExceptionally(new SocketTimeoutException());
    assertThat(waiting).allMatch(answer -> status(answer) == 504);
    assertThat(get("more").bytes).isEqualTo(poster);
  }

  @Test
  void readersWaitForOneChunkTogetherAndOneMayLeaveMeanwhile() throws Exception {
    byte[] bytes = origin.serve(1, LARGE, TAGGED);
    origin.flowing = new CompletableFuture<>();
    ResponseBody leaving = ask("GET", "a").body();
    ResponseBody staying = ask("GET", "a").body();
    assertThat(leaving.next()).isNotDone();
    var awaited = staying.next();
    leaving.close(false);
    origin.flowing.complete(null);
    int had = awaited.join().orElseThrow().remaining();
    assertThat(read(staying, LARGE)).isEqualTo(Arrays.copyOfRange(bytes, had, LARGE));
    staying.close(true);
    assertThat(origin.sent).hasValue(LARGE);
  }

  @Test
  void slowViewersShareNoBufferAndFurtherOnesStillGetEveryByte() throws Exception {
    byte[] first = origin.serve(1, 2 * SLICE, TAGGED);
    get("first");
    byte[] second = origin.serve(2, 2 * SLICE + 5, TAGGED);
    get("second");
    List<ResponseBody> slow = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      slow.add(ask("GET", "first").body());
    }
    List<ByteBuffer> held = slow.stream().map(body -> body.next().join().orElseThrow()).toList();
    assertThat(get("second").bytes).isEqualTo(second);
    assertThat(held).allMatch(piece -> piece.equals(ByteBuffer.wrap(first, 0, piece.remaining())));
    assertThat(held.stream().mapToLong(ByteBuffer::remaining).sum()).isLessThan(530L * SLICE);
    slow.forEach(body -> body.close(false));
  }

  private static int status(CompletableFuture<WebResponse> refused) {
    return refused
        .handle((answer, failure) -> ((WebRefusal) FutureSteps.cause(failure)).status())
        .getNow(0);
  }
}
