package org.lamina.adapter.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Gives one viewing its blocks, as fast as it asks for them: it asks the beans for each block's
 * source, opens that, and asks for another if it fails.
 *
 * <p>Safe on any thread, and no call waits. A read completes on the thread that found its block, or
 * fails with a {@link Refusal}. It replaces the read before, which fails unless it has its source.
 */
public final class BlockReader {
  /** A source can turn out not to have the block, or a file to be damaged. */
  static final int MAX_ATTEMPTS = 12;

  /** The pause after a fill has failed. */
  private static final int BACKOFF_MILLIS = 150;

  private final UUID viewing;
  private final int titleLayers;
  private final Executor calls;
  private final ReadListener beans;
  private final BlockOpener opener;
  private final BlockReaders.Timer timer;
  private volatile ViewingLimits limits = ViewingLimits.OPEN;

  /**
   * Null once the reader is closed. Like all state of a {@link Read}, used only by tasks of {@link
   * #calls}.
   */
  private @Nullable Read latest;

  private final List<PlayedPart> untold = new ArrayList<>();

  BlockReader(
      UUID viewing,
      int titleLayers,
      Executor calls,
      ReadListener beans,
      BlockOpener opener,
      BlockReaders.Timer timer) {
    this.viewing = viewing;
    this.titleLayers = titleLayers;
    this.calls = calls;
    this.beans = beans;
    this.opener = opener;
    this.timer = timer;
  }

  /**
   * The block that has the last key frame at or before a position.
   *
   * @param layers how many of the lowest layers the viewing takes
   */
  public CompletableFuture<OpenedBlock> seek(MediaTime position, int layers) {
    return read(new BlockRequest(viewing, Landmark.at(position), true, layers, null));
  }

  /** The same for a viewing whose layers depend on limits that it may not have been told yet. */
  public CompletableFuture<OpenedBlock> seek(
      MediaTime position, ToIntFunction<ViewingLimits> layers) {
    return read(new BlockRequest(viewing, Landmark.at(position), true, titleLayers, null), layers);
  }

  /** The block that starts at a landmark, which is usually the end of the block before. */
  public CompletableFuture<OpenedBlock> next(Landmark start, int layers) {
    return read(new BlockRequest(viewing, start, false, layers, null));
  }

  /** A block whose fill has broken off, from another source. */
  public CompletableFuture<OpenedBlock> again(OpenedBlock broken, int layers) {
    Long triedFill = broken.source() instanceof BlockSource.Filling from ? from.fill() : null;
    return read(new BlockRequest(viewing, broken.frames().start(), false, layers, triedFill));
  }

  /** What the viewing was allowed at its latest read. */
  public ViewingLimits limits() {
    return limits;
  }

  /** Asks the beans what the viewing is allowed. Only for a task of its calls, since it waits. */
  public ViewingLimits refreshLimits() {
    ViewingLimits present = beans.limits(viewing);
    limits = present;
    return present;
  }

  /** Tells the beans what the viewer has been sent of a block. */
  public void played(PlayedPart part) {
    calls.execute(
        () -> {
          tellUntold();
          beans.played(viewing, part);
        });
  }

  /**
   * The same with the viewing's next read, which saves a call, or at {@link #tellPlayed} or its
   * end.
   */
  public void playedForLater(PlayedPart part) {
    calls.execute(
        () -> {
          untold.add(part);
          if (latest == null) {
            tellUntold();
          }
        });
  }

  public void tellPlayed() {
    calls.execute(this::tellUntold);
  }

  private void tellUntold() {
    takeUntold().forEach(part -> beans.played(viewing, part));
  }

  private List<PlayedPart> takeUntold() {
    List<PlayedPart> parts = List.copyOf(untold);
    untold.clear();
    return parts;
  }

  /** Runs after any request that is being answered, so a wake that overtakes its answer counts. */
  void wake() {
    calls.execute(() -> askIfWaiting(latest));
  }

  void abandon() {
    calls.execute(() -> replaceBy(null));
    tellPlayed();
  }

  private CompletableFuture<OpenedBlock> read(BlockRequest request) {
    return read(request, any -> request.layers());
  }

  private CompletableFuture<OpenedBlock> read(
      BlockRequest request, ToIntFunction<ViewingLimits> layers) {
    var read = new Read(request, layers);
    calls.execute(
        () -> {
          replaceBy(read);
          read.ask();
        });
    return read.result;
  }

  private void replaceBy(@Nullable Read next) {
    Read replaced = latest;
    latest = next;
    askIfWaiting(replaced);
  }

  private static void askIfWaiting(@Nullable Read read) {
    if (read != null && read.waiting) {
      read.ask();
    }
  }

  private final class Read {
    private final CompletableFuture<OpenedBlock> result = new CompletableFuture<>();
    private final ToIntFunction<ViewingLimits> layers;
    private BlockRequest request;
    private int attempts;
    private boolean waiting;

    Read(BlockRequest request, ToIntFunction<ViewingLimits> layers) {
      this.layers = layers;
      this.request = request;
    }

    void ask() {
      waiting = false;
      if (latest == null) {
        result.completeExceptionally(
            new Refusal(Refusal.Kind.UNKNOWN_VIEWING, "the viewing has ended"));
      } else if (!equals(latest)) {
        // The beans take each request for the viewing's position, so this one would move it back.
        result.completeExceptionally(
            new Refusal(Refusal.Kind.UNAVAILABLE, "the viewing has moved on"));
      } else if (++attempts > MAX_ATTEMPTS) {
        result.completeExceptionally(
            new Refusal(
                Refusal.Kind.SOURCE_FAILED,
                "no source has the footage at " + request.from().time() + " s"));
      } else {
        try {
          open(beans.advance(viewing, takeUntold(), this::within));
        } catch (Refusal | RuntimeException failure) {
          fallBack(Async.refusal(failure));
        }
      }
    }

    private BlockRequest within(ViewingLimits present) {
      limits = present;
      request = request.taking(layers.applyAsInt(present));
      return request;
    }

    private void open(BlockSource source) {
      if (source instanceof BlockSource.Waiting) {
        attempts--;
        waiting = true;
        return;
      }
      CompletableFuture<Optional<OpenedBlock>> opening = opener.open(source, request, titleLayers);
      if (source instanceof BlockSource.Filling filling) {
        request = request.after(filling.fill());
      }
      Async.then(
          opening,
          Runnable::run,
          found -> found.ifPresentOrElse(this::deliver, () -> calls.execute(this::ask)),
          cause -> calls.execute(() -> retryOrFallBack(cause)));
    }

    private void deliver(OpenedBlock block) {
      boolean cancelled = !result.complete(block);
      if (cancelled) {
        block.release().run();
      }
    }

    private boolean hasAnotherSource() {
      try {
        return beans.hasAnotherSource(request);
      } catch (RuntimeException unknown) {
        return false;
      }
    }

    private void retryOrFallBack(Refusal cause) {
      if (attempts < MAX_ATTEMPTS && hasAnotherSource()) {
        timer.after(BACKOFF_MILLIS, () -> calls.execute(this::ask));
      } else {
        fallBack(cause);
      }
    }

    /** Fewer pictures are better than none, so the last resort is the layers that are on disk. */
    private void fallBack(Refusal cause) {
      try {
        open(beans.fallback(request).orElseThrow(() -> cause));
      } catch (Refusal | RuntimeException none) {
        result.completeExceptionally(cause);
      }
    }
  }
}
