package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.BlockBuilder;

/**
 * Notices that a fill's media has stopped, and finds out what that means: the title's end, a gap,
 * or a failure. Used on the fill's loop.
 */
final class EndWatch {
  /** A BYE can overtake the last packets: on the way over UDP, and in a busy server over TCP. */
  static final int STRAGGLER_MILLIS = 300;

  /** The same while some of the title is missing. */
  private static final int LATE_STRAGGLER_MILLIS = 1500;

  private enum State {
    WATCHING,
    JUDGING,
    CANCELLED
  }

  private final FillOrder order;
  private final EventLoop loop;
  private final PlayingSession playing;
  private final MediaTime from;
  private final BlockBuilder builder;
  private final FillSessions sessions;
  private final @Nullable EndProof proof;
  private final ClockProof clocks;
  private final FillSink sink;
  private final Runnable ticked;
  private final Runnable landmarkMissing;
  private final StallWatchdog watchdog;
  private State state = State.WATCHING;
  private long bytes;

  /**
   * @param from where the fill was to start
   * @param proof null for a title that is only relayed
   * @param ticked told after each period, in which the builder may have let frames through
   * @param landmarkMissing told if the media ends without the key frame that it was to start with
   */
  EndWatch(
      FillOrder order,
      EventLoop loop,
      PlayingSession playing,
      MediaTime from,
      BlockBuilder builder,
      FillSessions sessions,
      @Nullable EndProof proof,
      ClockProof clocks,
      FillSink sink,
      Runnable ticked,
      Runnable landmarkMissing) {
    this.order = order;
    this.loop = loop;
    this.playing = playing;
    this.from = from;
    this.builder = builder;
    this.sessions = sessions;
    this.proof = proof;
    this.clocks = clocks;
    this.sink = sink;
    this.ticked = ticked;
    this.landmarkMissing = landmarkMissing;
    watchdog = new StallWatchdog(playing.session(), playing.session().isLossy());
  }

  void start() {
    Async.later(loop, StallWatchdog.PERIOD_MILLIS, this::watch);
  }

  /** The fill is over, and is told nothing more. */
  void cancel() {
    state = State.CANCELLED;
  }

  /** Whether media is still taken in. */
  boolean isWatching() {
    return state == State.WATCHING;
  }

  /** Of media so far. */
  long bytes() {
    return bytes;
  }

  void received(int more) {
    bytes += more;
  }

  /** The session has shown that it lives, though not with media. */
  void heard() {
    watchdog.heard();
  }

  void trackEnded() {
    if (playing.session().hasEnded()) {
      awaitStragglers();
    }
  }

  void lost(Refusal cause) {
    loop.execute(() -> conclude(EndProof.Stop.BROKEN, cause));
  }

  private void awaitStragglers() {
    long before = bytes;
    boolean covered = proof == null || proof.isCovered(builder.extent());
    Async.later(
        loop,
        covered ? STRAGGLER_MILLIS : LATE_STRAGGLER_MILLIS,
        () -> {
          if (bytes == before) {
            conclude(
                EndProof.Stop.SAID,
                new Refusal(Refusal.Kind.SOURCE_FAILED, "the origin ended the title early"));
          } else {
            awaitStragglers();
          }
        });
  }

  private void watch() {
    if (!isWatching()) {
      return;
    }

    builder.tick();
    ticked.run();
    Long leftMillis = proof == null ? null : proof.left(builder.present()) / 1000;
    switch (watchdog.observe(
        bytes, builder.hasOpened(), leftMillis, proof != null && proof.isNear(builder.extent()))) {
      case SILENT -> conclude(EndProof.Stop.SILENT, watchdog.silence());
      case DEAD -> conclude(EndProof.Stop.BROKEN, watchdog.silence());
      case LOOK -> lookPast(builder.present());
      case NO_KEY_FRAME -> sink.failed(Trouble.Kind.NO_KEY_FRAMES, StallWatchdog.noKeyFrame());
      case NOTHING -> {}
    }
    Async.later(loop, StallWatchdog.PERIOD_MILLIS, this::watch);
  }

  /** An origin that has a key frame which should have come by now has stalled. */
  private void lookPast(long present) {
    if (order.has(FillOrder.Trait.SECOND_SESSION) && builder.isPlaced()) {
      long before = bytes;
      MediaTime due =
          new MediaTime(present).plus(MediaTime.ofSeconds(watchdog.quietSeconds() * 0.75));
      Async.then(
          sessions.look(FillStart.nudged(due)),
          loop,
          seen ->
              seen.filter(SeekResult::placed)
                  .map(result -> result.frame().time())
                  .filter(
                      time ->
                          bytes == before
                              && time.micros() > present + MediaTime.TOLERANCE.micros()
                              && !due.isBefore(time))
                  .ifPresent(missed -> conclude(EndProof.Stop.BROKEN, watchdog.silence())),
          unknown -> {});
    }
  }

  /** The origin sends no more: that is the title's end if it can be proved, and else a failure. */
  private void conclude(EndProof.Stop how, Refusal ifEarly) {
    if (!isWatching()) {
      return;
    }
    MediaSession session = playing.session();
    EndProof.Stop stop = session.hasEnded() ? EndProof.Stop.SAID : how;
    boolean said = stop == EndProof.Stop.SAID;
    boolean tailWhole = session.drain(playing.claim());
    builder.settle();
    if (!isWatching()) {
      return;
    }
    if (builder.isSearching()) {
      if (said && from.micros() < builder.present()) {
        landmarkMissing.run();
      } else {
        fail(ifEarly);
      }
    } else if (proof == null
        ? said
        : proof.isPlain(
            stop, builder.extent(), builder.isPlaced() || playing.claim().isTitleStart())) {
      finish(tailWhole, null);
    } else if (proof == null) {
      fail(ifEarly);
    } else {
      state = State.JUDGING;
      Async.then(
          judge(proof, stop), loop, verdict -> concluded(verdict, tailWhole, ifEarly), this::fail);
    }
  }

  /** The fill's own session goes first, since the origin may allow no second one. */
  private CompletableFuture<EndProof.Verdict> judge(EndProof end, EndProof.Stop stop) {
    boolean said = stop == EndProof.Stop.SAID;
    return sessions
        .closeMedia()
        .thenCompose(gone -> said ? clocks.settle() : completedFuture(true))
        .thenCompose(
            settled ->
                said && clocks.hasRunOn()
                    ? end.judgeAfterAHole(builder.extent())
                    : end.judge(stop, builder.extent()));
  }

  private void concluded(EndProof.Verdict verdict, boolean tailWhole, Refusal ifEarly) {
    if (state != State.JUDGING) {
      return;
    }
    if (verdict instanceof EndProof.Ended ended) {
      if (ended.early()) {
        sink.troubled(
            Trouble.Kind.ENDED_EARLY,
            "the origin has no footage after "
                + new MediaTime(builder.present())
                + " s, though the title is longer");
      }
      finish(tailWhole, null);
    } else if (verdict instanceof EndProof.Gap gap) {
      finish(tailWhole, gap.next());
    } else if (verdict instanceof EndProof.InDoubt) {
      sink.inDoubt(ifEarly);
    } else if (verdict instanceof EndProof.Unchecked unchecked) {
      sink.failed(
          Trouble.Kind.ENDED_EARLY,
          new Refusal(
              ifEarly.kind(),
              ifEarly.getMessage() + ", and a seek to check that failed: " + unchecked.cause()));
    } else {
      sink.failed(
          playing.session().hasEnded() ? Trouble.Kind.ENDED_EARLY : Trouble.Kind.ORIGIN_FAILED,
          ifEarly);
    }
  }

  /** The media has ended with the title, or at a gap after which a recording has {@code next}. */
  private void finish(boolean tailWhole, @Nullable Landmark next) {
    if (next == null) {
      builder.finish(tailWhole);
    } else {
      builder.finishAt(next, tailWhole);
    }
    if (proof != null && proof.fits(builder.extent())) {
      clocks.proveAll();
    }
    if (builder.hasOpened()) {
      sink.finished();
    } else {
      sink.failed(
          Trouble.Kind.NO_KEY_FRAMES,
          new Refusal(
              Refusal.Kind.SOURCE_FAILED, "the origin sent no key frame before the title's end"));
    }
  }

  private void fail(Refusal cause) {
    sink.failed(Trouble.Kind.ORIGIN_FAILED, cause);
  }
}
