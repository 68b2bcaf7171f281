package org.lamina.adapter.delivery.hls;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.DamagedFrame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.hls.Fragment;
import org.lamina.media.hls.SegmentCutter;
import org.lamina.media.hls.SegmentName;
import org.lamina.media.hls.SegmentWriter;
import org.lamina.media.hls.SegmentWriters;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.MediaTime;

/**
 * Answers one request for a media segment: reads its blocks, and gives the body each fragment as
 * soon as that is settled. Used only by the tasks of the viewing's executor.
 */
final class SegmentMaker {
  /** Far more than any listed segment has. */
  private static final int MAX_BLOCKS = 64;

  /** Frames are gathered for this long before the segment is cut again. */
  private static final long GATHER_MILLIS = 30;

  /**
   * What the segment is made for.
   *
   * @param layers how many to ask the beans for; no fewer than the name has
   * @param counted whether it counts as played, which sound beside pictures does not
   */
  record Order(SegmentName name, String query, int layers, boolean counted, boolean live) {}

  private final Tracks tracks;
  private final Order order;
  private final ViewingBlocks source;
  private final Restarts restarts;
  private final SegmentBody body;
  private final LongConsumer waited;
  private final CompletableFuture<HlsReply> reply = new CompletableFuture<>();
  private final CompletableFuture<Boolean> made = new CompletableFuture<>();
  private final List<SharedBlock> blocks = new ArrayList<>();
  private SegmentName name;
  private SegmentWriter writer;
  private int given;

  /** A hash of the frames in the fragments that have been given. */
  private int givenHash;

  private int lost;

  private boolean askedEarly;

  /** {@code waited} is told the nanoseconds of each wait for a fill's frames. */
  SegmentMaker(
      Tracks tracks, Order order, ViewingBlocks source, SegmentBody body, LongConsumer waited) {
    this.tracks = tracks;
    this.order = order;
    this.source = source;
    restarts = new Restarts(source, order.live);
    this.body = body;
    this.waited = waited;
    name = order.name;
    writer = SegmentWriters.of(tracks, name.rendition());
  }

  SegmentName name() {
    return order.name;
  }

  SegmentBody body() {
    return body;
  }

  /** Completes with the whole segment if its blocks are whole, and else once they have begun. */
  CompletableFuture<HlsReply> reply() {
    return reply;
  }

  /** Completes once it needs no more blocks, and fails if it could not get them. */
  CompletableFuture<Boolean> made() {
    return made;
  }

  void start() {
    take(source.at(name.from().time(), layers()));
  }

  void fail(Refusal cause) {
    body.fail(cause);
    if (reply.completeExceptionally(cause)) {
      body.close(false);
    }
    releaseBlocks();
    made.completeExceptionally(cause);
  }

  private int layers() {
    return Math.max(order.layers, name.rendition().layers());
  }

  private void take(CompletableFuture<SharedBlock> read) {
    Async.then(read, Runnable::run, this::opened, this::fail);
  }

  private void opened(SharedBlock block) {
    blocks.add(block);
    int layers = block.opened().layers();
    boolean late =
        blocks.size() == 1
            && name.from().reach() > 0
            && block.start() > name.from().time().plus(MediaTime.TOLERANCE).micros();
    if (blocks.size() > MAX_BLOCKS) {
      fail(
          new Refusal(
              Refusal.Kind.BAD_REQUEST, "the segment has more than " + MAX_BLOCKS + " blocks"));
    } else if (layers < name.rendition().layers()) {
      leadTo(order.name.reducedTo(Math.min(layers, order.name.rendition().layers())));
    } else if (late && !askedEarly && tracks.spans() == null) {
      askedEarly = true;
      releaseBlocks();
      take(source.from(name.from().time(), layers()));
    } else {
      body.hold(block);
      cut();
    }
  }

  /** An address never gives other bytes, so fewer pictures come from another. */
  private void leadTo(SegmentName fewer) {
    if (reply.complete(HlsReplies.redirection(fewer + order.query))) {
      body.close(false);
      end();
    } else {
      fail(
          new Refusal(
              Refusal.Kind.UNAVAILABLE,
              "only some layers of the segment's last part can be had now"));
    }
  }

  private void cut() {
    if (made.isDone() || body.isOver()) {
      end();
      return;
    }
    SharedBlock last = blocks.get(blocks.size() - 1);
    if (last.isBroken()) {
      blocks.remove(last);
      take(restarts.again(last, layers()));
      return;
    }
    int seen = last.frames().size();
    try {
      SegmentCutter.Progress progress =
          SegmentCutter.cut(
              tracks,
              name,
              blocks.stream().map(SharedBlock::frames).toList(),
              blocks.stream().map(block -> block.opened().layers()).toList());
      give(progress.fragments());
      goOn(progress.need(), last, seen);
    } catch (Refusal refusal) {
      fail(refusal);
    } catch (DamagedFrame | IndexOutOfBoundsException | InternalError damage) {
      blocks.stream()
          .filter(block -> block.opened().source() instanceof BlockSource.Stored)
          .forEach(block -> block.frames().markDamaged());
      fail(
          damage instanceof DamagedFrame
              ? new Refusal(Refusal.Kind.INTERNAL_ERROR, DamagedFrame.CAUSE)
              : Async.refusal(damage));
    } catch (RuntimeException fault) {
      fail(Async.refusal(fault));
    }
  }

  private void goOn(SegmentCutter.Need need, SharedBlock last, int seen) {
    switch (need) {
      case NOTHING -> {
        answer(body.finish());
        end();
      }
      case FRAMES -> {
        answer(-1);
        long since = System.nanoTime();
        source.whenPast(
            last,
            seen,
            GATHER_MILLIS,
            () -> {
              waited.accept(System.nanoTime() - since);
              cut();
            });
      }
      case NEXT_BLOCK -> {
        body.supply();
        take(source.after(last, layers()));
      }
      case MORE_LAYERS -> {
        name = name.instead(Layering.REFERENCE_LAYERS, name.entry());
        writer = SegmentWriters.of(tracks, name.rendition());
        releaseBlocks();
        start();
      }
    }
  }

  private void give(List<Fragment> fragments) throws Refusal {
    if (restarts.hasBeenUsed()
        && fragments.size() >= given
        && fragments.stream().limit(given).mapToInt(SegmentMaker::hash).sum() != givenHash) {
      throw Refusal.sourceFailed(
          "the fill broke off, and another has brought other frames than were sent");
    }
    for (; given < fragments.size(); given++) {
      Fragment fragment = fragments.get(given);
      givenHash += hash(fragment);
      int lostNow = blocks.stream().mapToInt(block -> block.frames().lostPictures()).sum();
      int layers = Math.min(Math.max(1, name.rendition().layers()), Layering.count(tracks));
      var part =
          new SentSegments.Part(
              fragment.from(),
              fragment.to(),
              layers,
              fragment.pictures().size(),
              fragment.thinned(),
              Math.max(0, lostNow - lost));
      lost = Math.max(lost, lostNow);
      body.add(writer.write(fragment), blocks.get(fragment.block()), order.counted ? part : null);
    }
  }

  private static int hash(Fragment fragment) {
    return fragment.pictures().stream()
        .mapToInt(picture -> picture.frames().get(0).fingerprint())
        .sum();
  }

  /** Sends the headers unless they have been sent; {@code length} is negative if it is unknown. */
  private void answer(long length) {
    if (!reply.isDone()) {
      Map<String, String> headers = HlsReplies.headers(name.rendition().kind().mediaType());
      boolean hit =
          blocks.stream().allMatch(block -> block.opened().source() instanceof BlockSource.Stored);
      headers.put("Lamina-Cache", hit ? "hit" : "miss");
      if (length >= 0) {
        headers.put("Content-Length", Long.toString(length));
      }
      reply.complete(new HlsReply(headers, body));
    }
    body.supply();
  }

  private void end() {
    releaseBlocks();
    made.complete(true);
  }

  private void releaseBlocks() {
    blocks.forEach(SharedBlock::release);
    blocks.clear();
  }
}
