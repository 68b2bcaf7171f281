package org.lamina.adapter.delivery.hls;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.fmp4.Content;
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
  private final SegmentLayouts layouts;
  private final SegmentBody body;
  private final LongConsumer waited;
  private final CompletableFuture<HlsReply> reply = new CompletableFuture<>();
  private final CompletableFuture<Boolean> made = new CompletableFuture<>();
  private final List<SharedBlock> blocks = new ArrayList<>();
  private SegmentName name;
  private @Nullable SegmentWriter writer;

  /** How many fragments the writer has had, and how many the body. */
  private int written;

  private int given;

  /** A hash of the frames in the fragments that have been given. */
  private int givenHash;

  private int lost;

  private boolean askedEarly;
  private boolean askedWhole;

  /** {@code waited} is told the nanoseconds of each wait for a fill's frames. */
  SegmentMaker(
      Tracks tracks,
      Order order,
      ViewingBlocks source,
      SegmentLayouts layouts,
      SegmentBody body,
      LongConsumer waited) {
    this.tracks = tracks;
    this.order = order;
    this.source = source;
    restarts = new Restarts(source, order.live);
    this.layouts = layouts;
    this.body = body;
    this.waited = waited;
    name = order.name;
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
    return askedWhole ? Layering.count(tracks) : Math.max(order.layers, name.rendition().layers());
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
      leadTo(
          order.name.reducedTo(Math.min(layers, order.name.rendition().layers())),
          new Refusal(
              Refusal.Kind.UNAVAILABLE,
              "only some layers of the segment's last part can be had now"));
    } else if (needsAllPictures() && source.losesOften() && !reply.isDone() && !block.isStored()) {
      leadToLossy();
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
  private void leadTo(SegmentName fewer, Refusal ifBegun) {
    if (reply.complete(HlsReplies.redirection(fewer + order.query))) {
      body.close(false);
      end();
    } else {
      fail(ifBegun);
    }
  }

  private void leadToLossy() {
    leadTo(
        order.name.withLosses(),
        Refusal.sourceFailed("packets are lost on the way from the origin"));
  }

  /** A live source sends nothing twice. */
  private boolean needsAllPictures() {
    return name.rendition().hasPictures() && !name.lossy() && !order.live;
  }

  private void replace(SharedBlock lossy) {
    source.noteLoss();
    if (source.losesOften()) {
      leadToLossy();
    } else {
      askAgain(lossy);
    }
  }

  private void askAgain(SharedBlock last) {
    blocks.remove(last);
    take(restarts.again(last, layers()));
  }

  private void cut() {
    if (made.isDone() || body.isOver()) {
      end();
      return;
    }
    SharedBlock last = blocks.get(blocks.size() - 1);
    if (last.isBroken()) {
      askAgain(last);
      return;
    }
    int seen = last.frames().size();
    try {
      if (isSettled()) {
        goOn(giveShared(), last, seen);
        return;
      }
      SegmentCutter.Progress progress = SharedBlock.cut(tracks, name, blocks);
      // After the cut, since a loss is counted before the frames that follow it are added.
      if (needsAllPictures() && last.frames().lostPictures() > 0) {
        replace(last);
      } else {
        goOn(giveOwn(progress), last, seen);
      }
    } catch (Refusal refusal) {
      fail(refusal);
    } catch (DamagedFrame | IndexOutOfBoundsException | InternalError damage) {
      blocks.stream().filter(SharedBlock::isStored).forEach(block -> block.frames().markDamaged());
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
      case WHOLE_BLOCKS -> {
        if (askedWhole) {
          fail(
              new Refusal(
                  Refusal.Kind.UNAVAILABLE, "the segment can be had once its block is stored"));
        } else {
          askedWhole = true;
          releaseBlocks();
          start();
        }
      }
      case MORE_LAYERS -> {
        name = name.instead(Layering.REFERENCE_LAYERS, name.entry());
        writer = null;
        written = 0;
        releaseBlocks();
        start();
      }
    }
  }

  /** Whether its layout follows from its blocks alone. A recording's spans may grow. */
  private boolean isSettled() {
    return !restarts.hasBeenUsed() && tracks.spans() == null && isHit();
  }

  private boolean isHit() {
    return blocks.stream().allMatch(SharedBlock::isStored);
  }

  private SegmentCutter.Need giveShared() {
    SegmentLayouts.Layout layout = layouts.of(tracks, name, blocks);
    while (given < layout.fragments().size()) {
      give(layout.fragments().get(given));
    }
    return layout.need();
  }

  private SegmentCutter.Need giveOwn(SegmentCutter.Progress progress) throws Refusal {
    List<Fragment> fragments = progress.fragments();
    if (restarts.hasBeenUsed()
        && fragments.size() >= given
        && fragments.stream().limit(given).mapToInt(WrittenFragment::hash).sum() != givenHash) {
      throw Refusal.sourceFailed(
          "the fill broke off, and another has brought other frames than were sent");
    }
    if (writer == null) {
      writer = SegmentWriters.of(tracks, name.rendition());
    }
    // A writer carries on from each fragment to the next, so it needs those of a layout too.
    for (; written < fragments.size(); written++) {
      Fragment fragment = fragments.get(written);
      List<Content> contents = writer.write(fragment);
      if (written == given) {
        give(new WrittenFragment(fragment, contents));
      }
    }
    return progress.need();
  }

  private void give(WrittenFragment fragment) {
    given++;
    givenHash += fragment.hash();
    int lostNow = 0;
    for (SharedBlock block : blocks) {
      lostNow += block.frames().lostPictures();
    }
    int layers = Math.min(Math.max(1, name.rendition().layers()), Layering.count(tracks));
    var part =
        new SentSegments.Part(
            fragment.from(),
            fragment.to(),
            layers,
            fragment.pictures(),
            fragment.thinned(),
            Math.max(0, lostNow - lost));
    lost = Math.max(lost, lostNow);
    body.add(fragment.contents(), blocks.get(fragment.block()), order.counted ? part : null);
  }

  /** Sends the headers unless they have been sent; {@code length} is negative if it is unknown. */
  private void answer(long length) {
    if (!reply.isDone()) {
      Map<String, String> headers = HlsReplies.headers(name.rendition().kind().mediaType());
      headers.put("Lamina-Cache", isHit() ? "hit" : "miss");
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
