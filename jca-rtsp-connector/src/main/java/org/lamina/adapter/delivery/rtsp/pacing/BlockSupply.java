package org.lamina.adapter.delivery.rtsp.pacing;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.fill.Fills;
import org.lamina.adapter.store.OpenBlocks;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.segment.UnreadableSegment;
import org.lamina.media.time.Landmark;

/** Asks the beans where one viewing's blocks come from, and gets them. */
public final class BlockSupply {
  /** A source can turn out not to have the block, a file can be damaged; then another is named. */
  private static final int ATTEMPTS = 12;

  /** An origin at its session cap may be about to get one back. */
  private static final int BUSY_MILLIS = 150;

  private final UUID viewing;
  private final int layers;
  private final EventLoop loop;
  private final Executor calls;
  private final ReadListener beans;
  private final OpenBlocks stored;
  private final Fills fills;
  private volatile ViewingLimits terms = ViewingLimits.OPEN;

  /** Repeats the requests that wait to be woken. Used only by tasks of {@link #calls}. */
  private final List<Runnable> waiting = new ArrayList<>();

  private int wanted;
  private @Nullable Errand latest;

  /**
   * @param calls runs this viewing's calls to the beans in order
   */
  public BlockSupply(
      UUID viewing,
      Tracks tracks,
      EventLoop loop,
      Executor calls,
      ReadListener beans,
      OpenBlocks stored,
      Fills fills) {
    this.viewing = viewing;
    this.layers = Layering.count(tracks);
    this.wanted = layers;
    this.loop = loop;
    this.calls = calls;
    this.beans = beans;
    this.stored = stored;
    this.fills = fills;
  }

  /** Calls one of the two on the viewing's loop. */
  void fetch(
      Landmark from,
      boolean seek,
      @Nullable Long spent,
      Consumer<OpenedBlock> got,
      Consumer<Refusal> failed) {
    latest = new Errand(got, failed);
    latest.attempt(new BlockRequest(viewing, from, seek, wanted, spent));
  }

  /** Safe on any thread. It runs after the request that is being answered, so none is missed. */
  public void wake() {
    calls.execute(
        () -> {
          waiting.forEach(loop::execute);
          waiting.clear();
        });
  }

  /** Sets how many layers later fetches ask for. */
  void want(int count) {
    wanted = count;
  }

  /** As of the latest fetch. */
  ViewingLimits terms() {
    return terms;
  }

  void played(PlayedPart stretch) {
    calls.execute(() -> beans.played(viewing, stretch));
  }

  private final class Errand {
    private final Consumer<OpenedBlock> got;
    private final Consumer<Refusal> failed;
    private int attempts;

    Errand(Consumer<OpenedBlock> got, Consumer<Refusal> failed) {
      this.got = got;
      this.failed = failed;
    }

    void attempt(BlockRequest want) {
      calls.execute(
          () -> {
            try {
              ask(want);
            } catch (Refusal | RuntimeException failure) {
              refused(want, Async.refusal(failure));
            }
          });
    }

    private void ask(BlockRequest want) throws Refusal {
      if (++attempts > ATTEMPTS) {
        throw new Refusal(
            Refusal.Kind.SOURCE_FAILED,
            "no source has the footage at " + want.from().time() + " s");
      }
      terms = beans.limits(viewing);
      BlockSource supply = beans.chooseSource(want);
      if (supply instanceof BlockSource.Stored onDisk) {
        open(onDisk, want);
      } else if (supply instanceof BlockSource.Filling filling) {
        join(filling.fill(), want);
      } else if (supply instanceof BlockSource.Fetched held) {
        fills
            .fetched(held.fetch())
            .ifPresentOrElse(
                footage ->
                    loop.execute(
                        () ->
                            got.accept(
                                new OpenedBlock(
                                    footage, held.fetch(), held.layers(), () -> {}, true))),
                () -> attempt(want));
      } else if (supply instanceof BlockSource.Waiting) {
        attempts--;
        waiting.add(() -> askAgain(want));
      } else if (supply instanceof BlockSource.Later later) {
        attempts--;
        Async.later(loop, later.millis(), () -> askAgain(want));
      }
    }

    /** A want that a later one has replaced must not move the viewing back. */
    private void askAgain(BlockRequest want) {
      if (want.seek() || equals(latest)) {
        attempt(want);
      } else {
        failed.accept(new Refusal(Refusal.Kind.UNAVAILABLE, "the viewing has moved on"));
      }
    }

    private void open(BlockSource.Stored onDisk, BlockRequest want) {
      try {
        OpenBlocks.Open open = stored.open(onDisk);
        loop.execute(
            () -> got.accept(new OpenedBlock(open.footage(), null, open.layers(), open::release)));
      } catch (UnreadableSegment unreadable) {
        beans.segmentUnreadable(unreadable.segment(), String.valueOf(unreadable.getMessage()));
        attempt(want);
      }
    }

    private void join(long fill, BlockRequest want) {
      Async.then(
          fills.await(fill, want),
          loop,
          found ->
              found.ifPresentOrElse(
                  footage -> got.accept(new OpenedBlock(footage, fill, layers, footage::release)),
                  () -> attempt(want.after(fill))),
          refusal -> calls.execute(() -> fillFailed(want.after(fill), refusal)));
    }

    private void fillFailed(BlockRequest want, Refusal refusal) {
      boolean again;
      try {
        again = attempts < ATTEMPTS && beans.hasAnotherSource(want);
      } catch (RuntimeException unknown) {
        again = false;
      }
      if (again) {
        Async.later(loop, BUSY_MILLIS, () -> attempt(want));
      } else {
        giveUp(want, refusal);
      }
    }

    private void refused(BlockRequest want, Refusal refusal) {
      if (refusal.is(Refusal.Kind.NO_CAPACITY) && attempts < ATTEMPTS) {
        Async.later(loop, BUSY_MILLIS, () -> attempt(want));
      } else {
        giveUp(want, refusal);
      }
    }

    /** Fewer pictures are better than none. */
    private void giveUp(BlockRequest want, Refusal refusal) {
      Optional<BlockSource.Stored> partial;
      try {
        partial = attempts > ATTEMPTS ? Optional.empty() : beans.fallback(want);
      } catch (Refusal | RuntimeException none) {
        partial = Optional.empty();
      }
      partial.ifPresentOrElse(
          onDisk -> open(onDisk, want), () -> loop.execute(() -> failed.accept(refusal)));
    }
  }
}
