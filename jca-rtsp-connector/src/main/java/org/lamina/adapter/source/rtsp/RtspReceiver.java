package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.BlockBuilder;

/**
 * Feeds a playing session's packets to a fill's block builder. When they stop, it finds out what
 * that means: the title's end, a gap, or a failure. Used on the fill's loop.
 */
final class RtspReceiver implements MediaSession.Listener, BlockBuilder.Sink {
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
  private final boolean recording;
  private final BlockBuilder builder;
  private final FillSessions sessions;
  private final BlockCheck check;
  private final ClockProof clocks;
  private final FillSink sink;
  private final StallWatchdog watchdog;

  /** Null for a title that is only relayed. */
  private final @Nullable EndProof proof;

  private State state = State.WATCHING;
  private long bytes;

  /**
   * @param from where the blocks are to go on from
   * @param duration null for a title that is only relayed
   */
  RtspReceiver(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      FillSessions sessions,
      KnownQuirks quirks,
      FillSink sink,
      PlayingSession playing,
      Landmark from,
      @Nullable MediaTime duration,
      BlockCheck check) {
    this.order = order;
    this.loop = loop;
    this.sessions = sessions;
    this.sink = sink;
    this.playing = playing;
    this.from = from.time();
    this.check = check;
    recording = tracks.spans() != null;
    clocks = check.clocks();
    UUID edition = order.title().edition();
    proof =
        duration == null
            ? null
            : new EndProof(edition, duration, tracks, sessions, quirks, check.keyFrames());
    var evidence =
        new OriginEvidence(
            order, playing.events(), quirks, sink, duration != null, quirks.holes(edition));
    builder =
        new BlockBuilder(
            tracks, playing.claim(), from, duration, playing.session().isLossy(), evidence, this);
    clocks.tellOfHoles(builder::passHole);
    watchdog = new StallWatchdog(playing.session());
  }

  void start() {
    Async.later(loop, StallWatchdog.PERIOD_MILLIS, this::watch);
    playing.events().passTo(this);
    progressed();
  }

  boolean canStop() {
    return isWatching() && !builder.isClosing();
  }

  /** Of media so far. */
  long bytes() {
    return bytes;
  }

  /** The blocks that wait for a proof get it first, in the session that the media has left free. */
  CompletableFuture<?> close() {
    state = State.CANCELLED;
    builder.abandon();
    return sessions
        .closeMedia()
        .thenCompose(gone -> clocks.settle())
        .thenCompose(settled -> sessions.closeAll())
        .whenComplete((gone, failure) -> clocks.giveUp());
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (isWatching()) {
      bytes += packet.array().length;
      builder.packet(track, packet, afterLoss);
      progressed();
    }
  }

  @Override
  public void senderTime(int track, Rtcp.SenderTime time) {
    watchdog.heard();
  }

  @Override
  public void trackEnded() {
    if (playing.session().hasEnded()) {
      awaitStragglers();
    }
  }

  @Override
  public void lost(Refusal cause) {
    loop.execute(() -> conclude(EndProof.Stop.BROKEN, cause));
  }

  @Override
  public void opened(BlockFrames block) {
    check.opened(block);
    sink.opened(block);
  }

  @Override
  public void closed(BlockFrames block, boolean whole, boolean placed) {
    if (!whole) {
      check.flawed(block, placed);
    } else if (proof == null) {
      block.release();
    } else if (!placed) {
      check.unplaced(block);
    } else {
      check.whole(block, builder.isStamped(), proof.fits(builder.extent()));
    }
  }

  @Override
  public void corrected(MediaTime from) {
    clocks.corrected(from);
  }

  @Override
  public void overran() {
    if (isWatching()) {
      finishOnceChecked(true);
    }
  }

  @Override
  public void otherFootage() {
    sink.failed(BlockBuilder.otherTime());
  }

  @Override
  public void landmarkMissing() {
    String at = order.from().time() + " s";
    if (sessions.media().hasLostPackets()) {
      sink.failed(
          Trouble.Kind.PACKETS_LOST,
          Refusal.sourceFailed("the key frame at " + at + " was lost on the way from the origin"));
    } else if (order.has(FillOrder.Trait.PROVED_START)) {
      sink.changed("the origin has other footage at " + at);
    } else {
      sink.failed(
          Trouble.Kind.PLACE_UNSURE,
          new Refusal(
              Refusal.Kind.GONE,
              "the origin no longer has at " + at + " the footage that it sent there before"));
    }
  }

  /** Whether media is still taken in. */
  private boolean isWatching() {
    return state == State.WATCHING;
  }

  private void progressed() {
    sink.progressed();
    if (clocks.isFull() && canStop()) {
      sink.finished();
    }
  }

  private void awaitStragglers() {
    long before = bytes;
    boolean covered = proof == null || proof.isCovered(builder.extent());
    Async.later(
        loop,
        covered ? STRAGGLER_MILLIS : LATE_STRAGGLER_MILLIS,
        () -> {
          if (bytes == before) {
            conclude(EndProof.Stop.SAID, Refusal.sourceFailed("the origin ended the title early"));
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
    progressed();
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
          sessions.look(FillSessions.nudged(due)),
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
        landmarkMissing();
      } else {
        fail(ifEarly);
      }
    } else if (proof == null
        ? said
        : proof.isPlain(
            stop, builder.extent(), builder.isPlaced() || playing.claim().isTitleStart())) {
      finishOnceChecked(tailWhole);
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
        .thenCompose(
            gone ->
                !said
                    ? completedFuture(true)
                    : hasUnprovedTimes() ? clocks.settleToTheFront() : clocks.settle())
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
      if (clocks.hasRunOn()) {
        clocks.markMisplaced();
      }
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

  /** A viewing must not end normally before its clock times are known to have been right. */
  private void finishOnceChecked(boolean tailWhole) {
    state = State.JUDGING;
    if (proof == null || !hasUnprovedTimes() || proof.fitsExactly(builder.extent())) {
      finish(tailWhole, null);
      return;
    }
    Async.then(
        sessions.closeMedia().thenCompose(gone -> clocks.settleToTheFront()),
        loop,
        settled -> {
          if (state == State.JUDGING) {
            finish(tailWhole, null);
          }
        },
        this::fail);
  }

  private boolean hasUnprovedTimes() {
    return recording && builder.isPlaced() && !builder.isStamped();
  }

  /** The media has ended with the title, or at a gap after which a recording has {@code next}. */
  private void finish(boolean tailWhole, @Nullable Landmark next) {
    if (next == null) {
      builder.finish(tailWhole);
    } else {
      builder.finishAt(next, tailWhole);
    }
    if (proof != null && proof.fitsExactly(builder.extent())) {
      clocks.proveAll();
    }
    if (builder.hasOpened()) {
      sink.finished();
    } else {
      sink.failed(
          Trouble.Kind.NO_KEY_FRAMES,
          Refusal.sourceFailed("the origin sent no key frame before the title's end"));
    }
  }

  private void fail(Refusal cause) {
    sink.failed(Trouble.Kind.ORIGIN_FAILED, cause);
  }
}
