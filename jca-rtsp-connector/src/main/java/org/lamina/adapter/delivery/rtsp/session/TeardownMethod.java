package org.lamina.adapter.delivery.rtsp.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;

/** The TEARDOWN method (RFC 2326 section 10.7). */
final class TeardownMethod {
  private static final long RECORD_MILLIS = 10_000;

  private TeardownMethod() {}

  /**
   * Ends the track that a URL names. Any other URL, and that of the last track, ends the viewing.
   * Call on its loop.
   */
  static CompletableFuture<MethodReply> of(Viewing viewing, String url) throws Refusal {
    Integer track = TitleUrl.trackOf(url);
    if (track == null) {
      return end(viewing);
    }
    int count = viewing.tracks().count();
    if (track >= count) {
      throw new Refusal(Refusal.Kind.NOT_FOUND, "the title has no track " + track);
    }
    if (IntStream.range(0, count).noneMatch(other -> other != track && takes(viewing, other))) {
      return end(viewing);
    }
    MulticastStream multicast = viewing.multicast();
    if (multicast != null) {
      multicast.tearDown(track);
    }
    viewing.sender().tearDown(track);
    return viewing.route().whenSent().thenApply(sent -> MethodReply.ok(viewing.headers()));
  }

  private static boolean takes(Viewing viewing, int track) {
    MulticastStream multicast = viewing.multicast();
    return multicast == null ? viewing.sender().isSetUp(track) : multicast.isSetUp(track);
  }

  /** The viewing ends at once. The 200 waits, because it says that no crash can lose that end. */
  private static CompletableFuture<MethodReply> end(Viewing viewing) {
    viewing.end("the viewer ended it");
    CompletableFuture<Boolean> recorded = viewing.recorded();
    Async.later(viewing.loop(), RECORD_MILLIS, () -> recorded.complete(false));
    return recorded.thenCompose(
        durable ->
            durable
                ? completedFuture(MethodReply.ok(new Headers()))
                : failedFuture(
                    new Refusal(
                        Refusal.Kind.UNAVAILABLE,
                        "the viewing has ended, but its end is not on record yet")));
  }
}
