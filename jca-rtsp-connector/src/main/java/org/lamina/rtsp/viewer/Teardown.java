package org.lamina.rtsp.viewer;

import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.message.Headers;
import org.lamina.rtsp.runtime.Async;

/** The TEARDOWN method (RFC 2326 section 10.7). */
final class Teardown {
  private static final long RECORD_MILLIS = 10_000;

  private Teardown() {}

  /**
   * Ends the track that a URL names. Any other URL, and that of the last track, ends the viewing.
   * Call on its loop.
   */
  static CompletableFuture<Reply> of(Viewing viewing, String url) throws Refusal {
    Integer track = TitleUrl.trackOf(url);
    if (track == null) {
      return end(viewing);
    }
    int count = viewing.tracks().count();
    if (track >= count) {
      throw new Refusal(404, "the title has no track " + track);
    }
    if (IntStream.range(0, count).noneMatch(other -> other != track && takes(viewing, other))) {
      return end(viewing);
    }
    Broadcast broadcast = viewing.broadcast();
    if (broadcast != null) {
      broadcast.tearDown(track);
    }
    viewing.sender().tearDown(track);
    return viewing.route().whenSent().thenApply(sent -> Reply.ok(viewing.headers()));
  }

  private static boolean takes(Viewing viewing, int track) {
    Broadcast broadcast = viewing.broadcast();
    return broadcast == null ? viewing.sender().isSetUp(track) : broadcast.isSetUp(track);
  }

  /** The viewing ends at once. The 200 waits, because it says that no crash can lose that end. */
  private static CompletableFuture<Reply> end(Viewing viewing) {
    viewing.end("the viewer ended it");
    CompletableFuture<Boolean> recorded = viewing.recorded();
    Async.later(viewing.loop(), RECORD_MILLIS, () -> recorded.complete(false));
    return recorded.thenCompose(
        durable ->
            durable
                ? CompletableFuture.completedFuture(Reply.ok(new Headers()))
                : CompletableFuture.failedFuture(
                    new Refusal(503, "the viewing has ended, but its end is not on record yet")));
  }
}
