package org.lamina.rtsp.fill;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.FillOutcome;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.RtspListener;
import org.lamina.rtsp.api.Want;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.Printable;
import org.lamina.rtsp.origin.Feed;
import org.lamina.rtsp.origin.OriginSession;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.sdp.Sdp;
import org.lamina.rtsp.timeline.Claim;
import org.lamina.rtsp.timeline.Intake;

/**
 * One transfer from an origin, on a session of its own: servers answer a second seek in one session
 * late or wrongly. It lives on one event loop, and calls the beans in order on a worker.
 */
final class Fill implements OriginSession.Listener, Intake.Sink {
  private static final Logger LOG = Logger.getLogger(Fill.class.getName());

  /** How near the stated duration the media must come, when the origin says that it has ended. */
  private static final MediaTime SAID_END = MediaTime.ofMillis(1100);

  /** The same when the origin just falls silent or hangs up. */
  private static final MediaTime SILENT_END = MediaTime.ofMillis(150);

  /** Over UDP a BYE can overtake the last packets. */
  private static final int STRAGGLER_MILLIS = 300;

  private static final int MAX_EARLY_PACKETS = 8192;

  /** With more blocks waiting for the disk, the origin is not read. */
  private static final int MAX_UNOFFERED = 4;

  private final FillOrder order;
  private final Tracks tracks;
  private final EventLoop loop;
  private final Executor calls;
  private final RtspListener beans;
  private final Feed session;
  private final Tidings tidings;
  private final Reel reel;
  private final Runnable whenOver;
  private final boolean overUdp;
  private final List<Consumer<Intake>> early = new ArrayList<>();
  private final CountDownLatch released = new CountDownLatch(1);
  private final Watchdog watchdog = new Watchdog();
  private volatile @Nullable Offer offer;
  private @Nullable Intake intake;
  private @Nullable Claim claim;
  private String change = "";
  private boolean growing;
  private int unoffered;
  private boolean stopping;
  private boolean over;
  private long bytes;

  Fill(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      Feed session,
      Executor calls,
      RtspListener beans,
      Runnable whenOver) {
    this.order = order;
    this.tracks = tracks;
    this.loop = loop;
    this.calls = calls;
    this.beans = beans;
    this.whenOver = whenOver;
    this.session = session;
    tidings = new Tidings(order.id(), session, loop, calls, beans);
    reel = new Reel(order, tracks);
    overUdp = order.upstream().transport().isDatagrams();
  }

  void start() {
    loop.execute(() -> Async.then(session.describe(), loop, this::described, this::fail));
  }

  void stop() {
    loop.execute(
        () -> {
          stopping = true;
          proceed();
        });
  }

  /** Waits until the origin has let go, or a {@link System#nanoTime} has come. */
  boolean awaitRelease(long deadline) throws InterruptedException {
    return released.await(deadline - System.nanoTime(), NANOSECONDS);
  }

  CompletableFuture<Optional<Footage>> await(Want want) {
    CompletableFuture<Optional<Footage>> answer = new CompletableFuture<>();
    loop.execute(() -> reel.await(want, answer));
    return answer;
  }

  /** The block that the beans are being offered. */
  @Nullable Offer offer() {
    return offer;
  }

  private void described(Sdp sdp) {
    Revision revision = Revision.of(order, tracks, sdp);
    change = revision.cause();
    growing = sdp.validity().growing();
    if (!revision.playable()) {
      fail(new Refusal(410, "the title has changed: " + change));
    } else if (!over) {
      tidings.described(() -> play(Start.of(order, tracks)));
    }
  }

  private void play(@Nullable MediaTime from) {
    if (!over) {
      Async.then(session.play(from, this), loop, this::playing, this::fail);
    }
  }

  private void playing(Claim answer) {
    if (over) {
      return;
    }
    claim = answer;
    Intake started =
        new Intake(
            tracks,
            answer,
            order.from(),
            change.isEmpty() ? order.title().description().duration() : null,
            overUdp,
            this);
    intake = started;
    List.copyOf(early).forEach(packet -> packet.accept(started)); // One of them may end the fill.
    early.clear();
    Async.later(loop, Watchdog.PERIOD_MILLIS, this::watch);
    trackEnded();
    proceed();
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    bytes += packet.array().length;
    if (intake != null) {
      intake.packet(track, packet, afterLoss);
      proceed();
    } else if (early.size() < MAX_EARLY_PACKETS) {
      early.add(started -> started.packet(track, packet, afterLoss));
    } else {
      fail(new Refusal(502, "the origin sends media and does not answer PLAY"));
    }
  }

  private void proceed() {
    reel.serve();
    if (stopping && (intake == null || !intake.isClosing())) {
      end(null);
    }
  }

  @Override
  public void trackEnded() {
    if (intake != null && session.hasEnded()) {
      Async.later(
          loop,
          overUdp ? STRAGGLER_MILLIS : 0,
          () -> conclude(new Refusal(502, "the origin ended the title early")));
    }
  }

  @Override
  public void lost(Refusal cause) {
    // Queued, since the answer to PLAY may be on its way through the loop's queue too.
    loop.execute(() -> conclude(cause));
  }

  private void watch() {
    if (over || intake == null) {
      return;
    }
    tidings.measure();
    watchdog.observe(bytes, intake.hasOpened());
    if (watchdog.isSilent(intake.isWithin(SILENT_END))) {
      conclude(Watchdog.silence());
    } else if (watchdog.isStuckOpening()) {
      fail(Watchdog.noKeyFrame());
    } else {
      Async.later(loop, Watchdog.PERIOD_MILLIS, this::watch);
    }
  }

  /** The origin sends no more: that is the title's end if it is near enough, and else a failure. */
  private void conclude(Refusal ifEarly) {
    if (over || intake == null || claim == null) {
      fail(ifEarly);
      return;
    }
    boolean tailWhole = session.drain(claim);
    boolean said = session.hasEnded();
    boolean endless = order.title().description().duration() == null || !change.isEmpty();
    boolean atEnd = session.isSurelyComplete() || intake.isWithin(said ? SAID_END : SILENT_END);
    if (intake.isSearching() && said && atEnd) {
      landmarkMissing();
    } else if ((said && (endless || intake.isAdrift())) || atEnd) {
      intake.finish(tailWhole);
      end(
          intake.hasOpened()
              ? null
              : new Refusal(502, "the origin sent no key frame before the title's end"));
    } else {
      fail(ifEarly);
    }
  }

  @Override
  public void opened(Footage footage) {
    reel.add(footage);
    tidings.measure();
    calls.execute(() -> beans.fillReached(order.id(), footage.start()));
  }

  @Override
  public void closed(Footage footage, boolean whole, boolean placed) {
    if (!whole) {
      if (placed && footage.state() != Footage.State.BROKEN && !reel.isLeadIn(footage)) {
        calls.execute(() -> beans.blockSpoilt(order.id(), footage.start()));
      }
      reel.flawed(footage);
    } else if (placed && !(growing && footage.state() == Footage.State.LAST)) {
      session.hold(++unoffered > MAX_UNOFFERED);
      calls.execute(() -> offer(footage));
    }
  }

  private void offer(Footage footage) {
    Offer made = new Offer(order.title(), tracks, footage);
    offer = made;
    try {
      beans.blockFilled(order.id(), made.block());
    } finally {
      offer = null;
      loop.execute(() -> session.hold(--unoffered > MAX_UNOFFERED && !over));
    }
    if (made.isAllWritten()) {
      loop.execute(() -> reel.remove(footage));
    }
  }

  @Override
  public void overran() {
    end(null);
  }

  @Override
  public void otherFootage() {
    fail(new Refusal(502, "the origin sends footage of another time than was asked for"));
  }

  @Override
  public void landmarkMissing() {
    if (overUdp && session.hasLostPackets()) {
      fail(
          new Refusal(
              502,
              "the key frame at "
                  + order.from().time()
                  + " s was lost on the way from the origin"));
    } else {
      change = "the origin has other footage at " + order.from().time() + " s";
      fail(new Refusal(410, "the title has changed: " + change));
    }
  }

  private void fail(Refusal cause) {
    end(stopping ? null : cause);
  }

  private void end(@Nullable Refusal failure) {
    if (over) {
      return;
    }
    over = true;
    if (intake != null) {
      intake.abandon();
    }
    early.clear();
    reel.end(failure);
    if (failure != null) {
      LOG.warning(
          () ->
              Printable.of(
                  "fill of "
                      + order.title().name()
                      + " from "
                      + order.upstream().url()
                      + " failed: "
                      + failure.getMessage()));
    }
    FillOutcome outcome =
        !change.isEmpty()
            ? new FillOutcome(FillOutcome.Kind.CHANGED, bytes, change)
            : failure == null
                ? new FillOutcome(FillOutcome.Kind.DONE, bytes, "")
                : new FillOutcome(FillOutcome.Kind.FAILED, bytes, failure.getMessage());
    session.close(
        () -> {
          tidings.measure();
          calls.execute(() -> beans.fillEnded(order.id(), outcome));
          released.countDown();
          whenOver.run();
        });
  }
}
