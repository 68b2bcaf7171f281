package org.lamina.adapter.delivery.rtsp.pacing;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.delivery.rtsp.transport.Route;
import org.lamina.adapter.delivery.rtsp.transport.RtpSender;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.DamagedFrame;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;

/** One viewing's own timeline: where it is, whether it runs, and when it has ended. */
public final class Playout {
  private static final long MEASURE_NANOS = TimeUnit.MILLISECONDS.toNanos(900);

  /** A player may read a BYE before the last datagrams on its other socket, and then drops them. */
  private static final long UDP_BYE_DELAY = 1_000_000;

  /** Later than any key frame, so that a live viewing starts with the last. */
  private static final MediaTime LATEST = new MediaTime(Long.MAX_VALUE / 2);

  /** What a PLAY is answered with. */
  public record Start(NptRange range, List<RtpInfo> info) {}

  private final Tracks tracks;
  private final @Nullable MediaTime duration;
  private final RtpSender sender;
  private final Route route;
  private final BlockReader reader;
  private final Executor loop;
  private final RateFitter fitter;
  private final WaitTimer waits;
  private final SentBytes sent = new SentBytes();
  private final PlayClock clock = new PlayClock();
  private final Consumer<Refusal> failed;

  /** Written on the loop only, and never set back to null. */
  private volatile @Nullable PlayMode mode;

  private double scale = 1;

  /** Whether it plays the past of a source with no end. */
  private boolean replay;

  private @Nullable String misplacement;
  private boolean byTheClock;
  private boolean closed;
  private boolean seeking;
  private long reportedAt;
  private long wroteAt;
  private long measuredAt = System.nanoTime() - MEASURE_NANOS;
  private volatile PathFit fit = PathFit.UNKNOWN;
  private volatile boolean playing;

  /**
   * @param duration null for a live source, whose frames leave as they come
   * @param askedAt the {@link System#nanoTime} from which the start-up is counted
   * @param failed told when no source is left for a running viewing
   */
  public Playout(
      Tracks tracks,
      @Nullable MediaTime duration,
      RtpSender sender,
      BlockReader reader,
      Executor loop,
      long askedAt,
      Consumer<Refusal> failed) {
    this.tracks = tracks;
    this.duration = duration;
    this.sender = sender;
    this.reader = reader;
    this.loop = loop;
    this.failed = failed;
    route = sender.route();
    fitter = new RateFitter(tracks, duration, sender, reader);
    waits = new WaitTimer(askedAt);
    LongSupplier due = () -> clock.at(System.nanoTime());
    route.attach(new Route.Player(due, () -> sender.report(due.getAsLong(), false)));
  }

  /**
   * Gets ready for what a PLAY orders, which {@link #run} then does. If that fails, nothing has
   * changed. Of a source with no end, position 0 is the present, and any other a time since 1970.
   */
  public CompletableFuture<Start> prepare(PlayOrder order) {
    waits.stop(position(), System.nanoTime());
    MediaTime from = order.from();
    if (from == null && mode != null && (duration != null || playing)) {
      Long at = mode.resumeAt(order);
      if (at != null) {
        return CompletableFuture.completedFuture(start(at, List.of(), order));
      }
    }
    MediaTime target = from == null ? resumePosition(order) : from;
    CompletableFuture<Start> ready = new CompletableFuture<>();
    seeking = true;
    Async.then(
        order.keyFramesOnly()
            ? reader.seek(target, 1)
            : reader.seek(target, fitter.layersAfterASeek()),
        loop,
        block -> {
          seeking = false;
          try {
            admit(block);
            ready.complete(moveTo(block, target, order));
          } catch (Refusal | RuntimeException refusal) {
            block.release().run();
            ready.completeExceptionally(refusal);
          }
        },
        refusal -> {
          seeking = false;
          ready.completeExceptionally(refusal);
        });
    return ready;
  }

  /** Where a PLAY with no start begins. Backwards, a viewing that has not played is at the end. */
  private MediaTime resumePosition(PlayOrder order) {
    if (duration == null) {
      return replay ? new MediaTime(position()) : MediaTime.ZERO;
    }
    long last = Math.max(0, duration.micros() - 2 * MediaTime.TOLERANCE.micros());
    return new MediaTime(
        mode == null && order.scale() < 0 ? last : Math.max(0, Math.min(last, position())));
  }

  private void admit(OpenedBlock block) throws Refusal {
    if (closed) {
      throw new Refusal(Refusal.Kind.UNKNOWN_VIEWING, "the viewing has ended");
    }
    if (mode == null) {
      fitter.admit(block);
    }
  }

  private Start moveTo(OpenedBlock block, MediaTime target, PlayOrder order) {
    replay = duration == null && !target.equals(MediaTime.ZERO);
    PlayMode moved =
        order.keyFramesOnly()
            ? keyFramePlay(block, target, order)
            : normalPlay(block, target, order);
    if (mode != null) {
      mode.close();
      sender.jump(mode.position(), NormalPlay.MAX_SKEW, moved.position());
    }
    scale = order.scale();
    sender.scale(moved.position(), scale);
    fitter.restart(Math.abs(scale));
    mode = moved;
    return start(moved.position(), moved.firstFrames(), order);
  }

  private PlayMode normalPlay(OpenedBlock first, MediaTime target, PlayOrder order) {
    boolean live = duration == null;
    var selector = new FrameSelector(tracks, first.frames(), live && !replay ? LATEST : target);
    var cursor = new BlockCursor(reader, fitter, waits, loop, this::sendDue, live, first, selector);
    boolean recorded = replay || tracks.spans() != null;
    return new NormalPlay(tracks, sender, sent, fitter, clock, waits, cursor, order, recorded);
  }

  private PlayMode keyFramePlay(OpenedBlock first, MediaTime target, PlayOrder order) {
    MediaTime end = requireNonNull(endOf(order));
    var cursor =
        new KeyFrameCursor(
            tracks, reader, route, loop, this::sendDue, first, target, end, order.scale() < 0);
    return new KeyFramePlay(tracks, sender, sent, fitter, clock, waits, cursor, order.scale());
  }

  /** Where an order ends; null if it plays on for as long as a live source does. */
  private @Nullable MediaTime endOf(PlayOrder order) {
    return order.until() != null ? order.until() : order.scale() < 0 ? MediaTime.ZERO : duration;
  }

  private Start start(long at, List<Frame> firstFrames, PlayOrder order) {
    playing = false;

    NptRange range =
        duration == null && !replay
            ? new NptRange(MediaTime.ZERO, null)
            : new NptRange(new MediaTime(Math.max(0, at)), endOf(order));
    return new Start(range, sender.begin(at, firstFrames));
  }

  /** The viewer has been told clock times, so the viewing fails if those turn out wrong. */
  public void goByTheClock() {
    byTheClock = true;
  }

  /** Starts the clock. Call once the answer to PLAY has been written. */
  public void run() {
    if (mode != null && !closed) {
      long now = System.nanoTime();
      clock.start(mode.position(), now, scale);
      reportedAt = now - TimeUnit.HOURS.toNanos(1);
      playing = true;
      mode.start(now);
      tick(now);
    }
  }

  public void pause() {
    long now = System.nanoTime();
    playing = false;
    route.limits().release();
    if (mode != null) {
      mode.pause(now);
      measureFit(mode, now);
    }
  }

  public boolean isPlaying() {
    return playing;
  }

  /** Looks at the path, and sends what is due. */
  public void tick(long now) {
    try {
      fitter.tick(now, playing, position() - clock.at(now));
      send(now);
      if (mode != null && !closed && now - measuredAt >= MEASURE_NANOS) {
        measureFit(mode, now);
      }
    } catch (RuntimeException fault) {
      // Thrown on, it would keep the pacer from every viewing after this one, at each tick.
      failed.accept(Async.refusal(fault));
    }
  }

  private void measureFit(PlayMode present, long now) {
    fit = fitter.fit(present.block().layers());
    measuredAt = now;
  }

  private void sendDue() {
    send(System.nanoTime());
  }

  private void send(long now) {
    PlayMode running = mode;
    if (!playing || seeking || running == null) {
      return;
    }
    try {
      long before = sent.bytes();
      noteMisplacement(running);
      running.send(now);
      if (sent.bytes() != before) {
        route.flush();
        wroteAt = now;
      }
      Refusal failure = running.failure(now);
      if (failure != null) {
        failed.accept(failure);
      } else if (misplacement != null && byTheClock) {
        failed.accept(new Refusal(Refusal.Kind.SOURCE_FAILED, misplacement));
      } else {
        report(running, now);
      }
    } catch (DamagedFrame | InternalError damage) {
      running.block().frames().markDamaged();
      failed.accept(new Refusal(Refusal.Kind.INTERNAL_ERROR, DamagedFrame.CAUSE));
    } catch (RuntimeException fault) {
      failed.accept(Async.refusal(fault));
    }
  }

  private void noteMisplacement(PlayMode running) {
    String cause = running.block().frames().misplacement();
    misplacement = cause == null ? misplacement : cause;
  }

  /** Why some of what it has sent stood under wrong clock times; null if none did. */
  public @Nullable String misplacement() {
    return misplacement;
  }

  /** Safe on any thread. */
  public DeliveryStats delivery() {

    return new DeliveryStats(
        route.isUdp() ? "udp" : "tcp",
        playing,
        new MediaTime(Math.max(0, position())),
        sent.bytes(),
        sent.fromDisk(),
        fit,
        sent.fromPeers(),
        waits.read());
  }

  public void close() {
    long now = System.nanoTime();
    playing = false;
    if (mode != null && !closed) {
      noteMisplacement(mode);
      waits.stop(mode.position(), now);
      mode.close();
      measureFit(mode, now);
    }
    closed = true;
    route.close();
  }

  private long position() {
    return mode == null ? 0 : mode.position();
  }

  private void report(PlayMode running, long now) {
    long time = clock.at(now);
    boolean arrived =
        route.isUdp()
            ? (time - running.position()) / scale >= UDP_BYE_DELAY
                && (now - wroteAt) / 1000 >= UDP_BYE_DELAY
                && route.unsent() == 0
            : (clock.withoutGrace(now) - running.position()) / scale >= 0;
    if (running.isOver() && arrived) {
      pause();
      sender.report(time, true);
    } else if ((now - reportedAt) / 1e9 >= route.reportPeriod() && route.isWritable()) {
      reportedAt = now;
      sender.report(time, false);
    }
  }
}
