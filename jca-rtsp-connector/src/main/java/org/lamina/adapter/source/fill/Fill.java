package org.lamina.adapter.source.fill;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.channel.EventLoop;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.OriginSession;
import org.lamina.adapter.source.rtsp.UrlWindow;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.timeline.TitleEvidence;
import org.lamina.media.title.Caching;

/**
 * One transfer from an origin, in sessions of its own: servers answer a second seek in one session
 * late or wrongly. It lives on one event loop, and calls the beans in order on a worker.
 */
final class Fill
    implements OriginSession.Listener, BlockBuilder.Sink, TitleEvidence, FillEnd.Outcome {
  private enum Phase {
    STARTING,
    RECEIVING,
    OVER
  }

  private final FillOrder order;
  private final Tracks tracks;
  private final EventLoop loop;
  private final FillSessions sessions;
  private final KnownQuirks findings;
  private final FillMemory memory;
  private final FillProgress tidings;
  private final FillBuffer reel;
  private final KeyFrameLog log;
  private final BlockStorer storing;
  private final FillStart start;
  private final Runnable whenOver;
  private final List<RecordedSpans.Span> holes;
  private final CountDownLatch released = new CountDownLatch(1);
  private Phase phase = Phase.STARTING;
  private @Nullable PlayingSession playing;
  private @Nullable BlockBuilder intake;
  private @Nullable FillEnd ending;

  /** Null for a title with no end, or one that its origin now describes differently. */
  private @Nullable EndProof endProof;

  private String change = "";
  private boolean stillRecording;
  private boolean stopping;

  Fill(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      FillSessions sessions,
      KnownQuirks findings,
      FillMemory memory,
      FillProgress tidings,
      Runnable whenOver) {
    this.order = order;
    this.tracks = tracks;
    this.loop = loop;
    this.sessions = sessions;
    this.findings = findings;
    this.memory = memory;
    this.tidings = tidings;
    this.whenOver = whenOver;
    reel = new FillBuffer(order, tracks, memory);
    log = new KeyFrameLog(tracks);
    storing = new BlockStorer(order, tracks, sessions, findings, log, tidings, reel);
    start = new FillStart(order, tracks, sessions, findings, loop);
    holes = findings.holes(order.title().edition());
  }

  void start() {
    loop.execute(
        () -> {
          if (memory.admitsAnother()) {
            Async.then(sessions.describe(), loop, this::described, this::fail);
          } else {
            failed(
                Trouble.Kind.NO_MEMORY,
                new Refusal(
                    Refusal.Kind.NO_CAPACITY,
                    "the node's memory for fills is taken by those under way"));
          }
        });
  }

  void stop() {
    loop.execute(
        () -> {
          stopping = true;
          proceed();
        });
  }

  /** Lets go of the blocks that trailing viewings might have wanted. Call on its loop. */
  void forget() {
    reel.clear();
  }

  /** Waits until the origin has let go, or a {@link System#nanoTime} has come. */
  boolean awaitRelease(long deadline) throws InterruptedException {
    return released.await(deadline - System.nanoTime(), NANOSECONDS);
  }

  /** The caller must release the block. */
  CompletableFuture<Optional<BlockFrames>> await(BlockRequest want) {
    CompletableFuture<Optional<BlockFrames>> answer = new CompletableFuture<>();
    loop.execute(() -> reel.await(want, answer));
    return answer;
  }

  /** The block that the beans are being offered. */
  @Nullable BlockOffer offer() {
    return storing.offer();
  }

  private void described(Sdp sdp) {
    DescriptionChange revision = DescriptionChange.of(order, tracks, sdp);
    change = revision.cause();
    stillRecording = sdp.validity().growing();
    if (!revision.playable()) {
      fail(new Refusal(Refusal.Kind.GONE, "the title has changed: " + change));
    } else if (phase == Phase.STARTING) {
      tidings.described(
          () -> {
            if (phase == Phase.STARTING) {
              Async.then(start.play(), loop, this::receive, this::fail);
            }
          });
    }
  }

  private void receive(PlayingSession started) {
    if (phase != Phase.STARTING) {
      return;
    }
    phase = Phase.RECEIVING;
    playing = started;
    Caching caching = started.session().caching();
    findings.note(order.title().edition(), order.upstream().dialect().heeded(caching));
    tidings.allowed(caching);
    MediaTime duration = change.isEmpty() ? order.title().description().duration() : null;
    if (duration != null) {
      endProof = new EndProof(order.title().edition(), duration, tracks, sessions, findings, log);
    } else if (change.isEmpty()) {
      tidings.troubled(
          Trouble.Kind.NO_END, "the origin gives it no end, so it is relayed and not stored");
    }

    intake =
        new BlockBuilder(
            tracks,
            started.claim(),
            start.from(),
            duration,
            started.session().isLossy(),
            this,
            this);
    ending =
        new FillEnd(
            order,
            loop,
            started,
            start.from().time(),
            intake,
            sessions,
            endProof,
            storing.proof(),
            tidings,
            this);
    ending.start();
    started.events().passTo(this);
    proceed();
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (ending().isWatching()) {
      ending().received(packet.array().length);
      intake().packet(track, packet, afterLoss);
      proceed();
    }
  }

  @Override
  public void senderTime(int track, Rtcp.SenderTime time) {
    ending().heard();
  }

  private void proceed() {
    reel.serve();
    if (phase == Phase.STARTING
        ? stopping
        : phase == Phase.RECEIVING
            && ending().isWatching()
            && (stopping || storing.proof().isFull())
            && !intake().isClosing()) {
      end(FillOutcome.Kind.DONE, null);
    }
  }

  @Override
  public void trackEnded() {
    ending().trackEnded();
  }

  @Override
  public void lost(Refusal cause) {
    ending().lost(cause);
  }

  @Override
  public void ticked() {
    proceed();
  }

  @Override
  public void inDoubt(Refusal cause) {
    end(FillOutcome.Kind.IN_DOUBT, cause);
  }

  @Override
  public void finished(boolean tailWhole, @Nullable Landmark next) {
    BlockBuilder taking = intake();
    if (next == null) {
      taking.finish(tailWhole);
    } else {
      taking.finishAt(next, tailWhole);
    }
    if (endProof != null && endProof.fits(taking.reach())) {
      storing.proof().proveAll();
    }
    if (taking.hasOpened()) {
      end(FillOutcome.Kind.DONE, null);
    } else {
      failed(
          Trouble.Kind.NO_KEY_FRAMES,
          new Refusal(
              Refusal.Kind.SOURCE_FAILED, "the origin sent no key frame before the title's end"));
    }
  }

  @Override
  public void opened(BlockFrames footage) {
    footage.keepIn(
        memory.forBlock(
            cause ->
                loop.execute(
                    () ->
                        failed(
                            Trouble.Kind.NO_MEMORY,
                            new Refusal(Refusal.Kind.UNAVAILABLE, cause)))));

    log.opened(footage);
    reel.add(footage);
    tidings.reached(footage.start());
  }

  @Override
  public void closed(BlockFrames footage, boolean whole, boolean placed) {
    if (!whole) {
      storing.flawed(footage, placed, start.isWithoutLeadIn());
    } else if (endProof == null) {
      footage.release();
    } else if (!placed) {
      storing.unplaced(footage);
    } else if (stillRecording && footage.state() == BlockFrames.State.LAST && !hasAllItsPast()) {
      storing.unfinished(footage);
    } else {
      storing.take(footage, tracks.spans() == null || intake().isStamped());
    }
  }

  /**
   * Whether a recording's end has passed in UTC. Should the recorder be in another zone and go on,
   * a check notices its new description, or the hole at its end is asked for again.
   */
  private boolean hasAllItsPast() {
    Instant end =
        Optional.ofNullable(tracks.spans())
            .map(RecordedSpans::end)
            .or(() -> UrlWindow.of(order.title().name().path()).map(UrlWindow::end))
            .orElse(Instant.MAX);
    return end.isBefore(Instant.now())
        && (tracks.spans() != null || requireNonNull(endProof).fits(intake().reach()));
  }

  @Override
  public void overran() {
    end(FillOutcome.Kind.DONE, null);
  }

  @Override
  public void otherFootage() {
    fail(BlockBuilder.otherTime());
  }

  @Override
  public void landmarkMissing() {
    String at = order.from().time() + " s";
    if (sessions.media().hasLostPackets()) {
      failed(
          Trouble.Kind.PACKETS_LOST,
          new Refusal(
              Refusal.Kind.SOURCE_FAILED,
              "the key frame at " + at + " was lost on the way from the origin"));
    } else if (isStartProved()) {
      change = "the origin has other footage at " + at;
      fail(new Refusal(Refusal.Kind.GONE, "the title has changed: " + change));
    } else {
      failed(
          Trouble.Kind.PLACE_UNSURE,
          new Refusal(
              Refusal.Kind.GONE,
              "the origin no longer has at " + at + " the footage that it sent there before"));
    }
  }

  @Override
  public long nanos() {
    return playing == null ? System.nanoTime() : playing.events().nanos();
  }

  @Override
  public boolean isExact() {
    return order.upstream().is(Capability.LOCAL);
  }

  @Override
  public boolean isStartProved() {
    return order.has(FillOrder.Trait.PROVED_START);
  }

  @Override
  public List<RecordedSpans.Span> holes() {
    return holes;
  }

  /** What a source with no end has passed over cannot be fetched again. */
  @Override
  public boolean believes(TimestampLeap leap) {
    if (endProof == null || findings.repeats(order.title().edition(), leap)) {

      return true;
    }
    String cause = "the origin leapt from " + leap.from() + " s to " + leap.to() + " s";
    tidings.leapt(leap);
    tidings.troubled(Trouble.Kind.LEAPT, cause);
    end(FillOutcome.Kind.IN_DOUBT, new Refusal(Refusal.Kind.SOURCE_FAILED, cause));
    return false;
  }

  private void fail(Refusal cause) {
    failed(
        cause.is(Refusal.Kind.OUT_OF_RANGE) ? Trouble.Kind.OTHER_TIME : Trouble.Kind.ORIGIN_FAILED,
        cause);
  }

  @Override
  public void failed(Trouble.Kind kind, Refusal cause) {
    if (phase != Phase.OVER && !stopping && change.isEmpty()) {
      tidings.troubled(kind, cause.getMessage());
    }
    end(stopping ? FillOutcome.Kind.DONE : FillOutcome.Kind.FAILED, stopping ? null : cause);
  }

  /** The blocks that wait for a proof get it first, in the session that the media has left free. */
  private void end(FillOutcome.Kind kind, @Nullable Refusal cause) {
    if (phase == Phase.OVER) {
      return;
    }
    phase = Phase.OVER;
    if (ending != null) {
      ending.cancel();
    }
    if (cause != null) {
      reel.breakFor(cause);
    }
    if (intake != null) {
      intake.abandon();
    }
    reel.end(kind == FillOutcome.Kind.FAILED ? cause : null);
    long bytes = ending == null ? 0 : ending.bytes();
    var outcome =
        change.isEmpty()
            ? new FillOutcome(kind, bytes, cause == null ? "" : cause.getMessage())
            : new FillOutcome(FillOutcome.Kind.CHANGED, bytes, change);
    Runnable over =
        () -> {
          storing.proof().giveUp();
          tidings.ended(outcome);
          released.countDown();
          whenOver.run();
        };
    Async.then(
        sessions
            .closeMedia()
            .thenCompose(gone -> storing.proof().settle())
            .thenCompose(settled -> sessions.closeAll())
            .thenCompose(gone -> storing.allOffered()),
        loop,
        gone -> over.run(),
        never -> over.run());
  }

  private FillEnd ending() {
    return requireNonNull(ending);
  }

  private BlockBuilder intake() {
    return requireNonNull(intake);
  }
}
