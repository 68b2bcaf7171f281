package org.lamina.rtsp.playout;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Delivery;
import org.lamina.rtsp.api.Fit;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.media.DecodeClock;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.Range;
import org.lamina.rtsp.message.RtpInfo;
import org.lamina.rtsp.runtime.Async;

/** One viewing's own timeline: where it is, whether it runs, and when its frames are due. */
public final class Playout {

  private static final long SURVEY_NANOS = MILLISECONDS.toNanos(900);

  /** A player may read a BYE before the last datagrams on its other socket, and then drops them. */
  private static final long UDP_BYE_DELAY = 1_000_000;

  /** Tracks are interleaved at most this unevenly, so nothing before a range's end comes later. */
  private static final long MAX_SKEW = 500_000;

  /** What a PLAY is answered with. */
  public record Start(Range range, List<RtpInfo> info) {}

  private final Tracks tracks;
  private final @Nullable MediaTime duration;
  private final Sender sender;
  private final Route route;
  private final Fitting fitting;
  private final PlayClock clock = new PlayClock();
  private final Stopwatch stopwatch = new Stopwatch();
  private final BlockSupply supply;
  private final Executor loop;
  private final Consumer<Refusal> failed;
  private @Nullable Cursor cursor;
  private DecodeClock decode;
  private @Nullable MediaTime until;
  private boolean pastUntil;
  private boolean closed;
  private boolean seeking;

  private long reportedAt;
  private long surveyedAt = System.nanoTime() - SURVEY_NANOS;

  private volatile Fit fit = Fit.UNKNOWN;
  private volatile boolean playing;
  private volatile long position;
  private volatile long bytes;
  private volatile long cachedBytes;
  private volatile long peerBytes;

  /**
   * @param duration null for a live source, whose frames leave as they come
   * @param failed told when no source is left for a running viewing
   */
  public Playout(
      Tracks tracks,
      @Nullable MediaTime duration,
      Sender sender,
      BlockSupply supply,
      Executor loop,
      Consumer<Refusal> failed) {
    this.tracks = tracks;
    this.duration = duration;
    this.sender = sender;
    this.supply = supply;
    this.loop = loop;
    this.failed = failed;
    route = sender.route();
    fitting = new Fitting(tracks, sender, supply);
    decode = new DecodeClock(tracks);
    route.attach(
        new Route.Player() {
          @Override
          public long clock() {
            return clock.at(System.nanoTime());
          }

          @Override
          public void sendReport() {
            sender.report(clock(), false);
          }
        });
  }

  /** Has the start-up counted from an earlier {@link System#nanoTime}. */
  public void askedAt(long instant) {
    stopwatch.askedAt(instant);
  }

  /**
   * Gets ready to play a range, which {@link #run} then does. If that fails, nothing has changed.
   *
   * @param from null to go on from where the viewing is
   */
  public CompletableFuture<Start> prepare(@Nullable MediaTime from, @Nullable MediaTime end) {
    stopwatch.stop(position, System.nanoTime());
    Cursor present = cursor;
    if (from == null && present != null && !pastUntil && (duration != null || playing)) {
      until = end;
      long next = present.ahead().stream().mapToLong(Frame::time).min().orElse(position);
      return CompletableFuture.completedFuture(start(Math.max(present.start(), next), List.of()));
    }
    MediaTime target =
        duration == null ? MediaTime.ZERO : from == null ? new MediaTime(position) : from;
    CompletableFuture<Start> ready = new CompletableFuture<>();
    seeking = true;
    supply.fetch(
        Landmark.at(target),
        true,
        null,
        cue -> {
          seeking = false;
          try {
            admit(cue);
            ready.complete(moveTo(cue, target, end));
          } catch (Refusal refusal) {
            cue.release().run();
            ready.completeExceptionally(refusal);
          }
        },
        refusal -> {
          seeking = false;
          ready.completeExceptionally(refusal);
        });
    return ready;
  }

  private void admit(Cue cue) throws Refusal {
    if (closed) {
      throw new Refusal(454, "the viewing has ended");
    }
    if (cursor == null) {
      fitting.admit(cue);
    }
  }

  private Start moveTo(Cue cue, MediaTime target, @Nullable MediaTime end) {
    Cursor moved =
        new Cursor(
            tracks,
            supply,
            fitting,
            cue,
            target,
            duration == null,
            () -> loop.execute(() -> proceed(System.nanoTime())));
    if (cursor != null) {
      cursor.close(position);
      sender.jump(position + MAX_SKEW, moved.start());
    }
    cursor = moved;
    fitting.restart();
    decode = new DecodeClock(tracks);
    until = end;
    pastUntil = false;
    return start(moved.start(), moved.start() == 0 ? moved.ahead() : List.of());
  }

  private Start start(long at, List<Frame> firstFrames) {
    playing = false;
    position = at;
    Range range =
        duration == null
            ? new Range(MediaTime.ZERO, null)
            : new Range(new MediaTime(Math.max(0, at)), until == null ? duration : until);
    return new Start(range, sender.begin(at, firstFrames));
  }

  /** Starts the clock. Call once the answer to PLAY has been written. */
  public void run() {
    if (cursor != null && !closed) {
      long now = System.nanoTime();
      clock.start(position, now);
      reportedAt = now - HOURS.toNanos(1);
      fitting.run(position);

      playing = true;
      cursor.resume(now);
      tick(now);
    }
  }

  public void pause() {
    stopwatch.stop(position, System.nanoTime());
    playing = false;
    route.allowance.release();
    if (cursor != null) {
      cursor.account(position);
      survey(cursor, System.nanoTime());
    }
  }

  public boolean isPlaying() {
    return playing;
  }

  /** Looks at the path, and sends what is due. */
  public void tick(long now) {
    fitting.tick(now, playing, position - clock.at(now));
    proceed(now);
    if (cursor != null && now - surveyedAt >= SURVEY_NANOS) {
      survey(cursor, now);
    }
  }

  private void survey(Cursor present, long now) {
    fit = fitting.fit(present.layers());
    surveyedAt = now;
  }

  private void proceed(long now) {
    Cursor running = cursor;
    if (!playing || seeking || running == null) {
      return;
    }
    try {
      send(running, now);
      running.prepare(now);
      Refusal failure = running.failure(now);
      if (failure != null) {
        failed.accept(failure);
      } else {
        report(running, now);
      }
    } catch (RuntimeException | InternalError fault) {
      // A file that is cut short while it is mapped shows as an InternalError.
      failed.accept(Async.refusal(fault));
    }
  }

  /** Safe on any thread. */
  public Delivery delivery() {
    return new Delivery(
        sender.outlet().name(),
        playing,
        new MediaTime(Math.max(0, position)),
        bytes,
        cachedBytes,
        fit,
        peerBytes,
        stopwatch.read());
  }

  /** Tells the viewer that no more will come. */
  public void sayBye() {
    sender.report(position, true);
  }

  public void close() {
    stopwatch.stop(position, System.nanoTime());
    closed = true;
    playing = false;
    if (cursor != null) {
      cursor.close(position);
      survey(cursor, System.nanoTime());
      cursor = null;
    }
    route.close();
  }

  private void send(Cursor running, long now) {
    long before = bytes;
    long sent = before;
    long fromDisk = cachedBytes;
    long fromPeers = peerBytes;
    long from = position;
    boolean exhausted;
    do {
      exhausted = gather(running, now);
      int written = sender.write();
      sent += written;
      fromDisk += running.isFromDisk() ? written : 0;
      fromPeers += running.isFromPeer() ? written : 0;
    } while (exhausted && running.advance());
    stopwatch.played(position - from);
    stopwatch.starved(exhausted && !running.isAtEnd());
    if (exhausted) {
      clock.starve();
    }
    if (!pastUntil && !running.isAtEnd()) {
      sender.fillSilences(clock.at(now), now);
      sent += sender.write();
    }
    if (sent != before) {
      bytes = sent;
      cachedBytes = fromDisk;
      peerBytes = fromPeers;
      route.flush();
    }
  }

  /** Adds the due frames of the current block to the batch, and says whether that took them all. */
  private boolean gather(Cursor running, long now) {

    long reached = position;
    Frame frame;
    while (!pastUntil && (frame = running.peek()) != null) {
      long due = decode.due(frame);
      if (frame.track() == tracks.lead()) {
        stopwatch.reached(due, now);
      }
      clock.reach(Math.max(reached, due), now, fitting.isLimited());
      if (fitting.isTight() && 1e6 * route.maxLead() > PlayClock.GRACE && running.end() == null) {
        clock.giveGrace();
      }
      long time = clock.at(now);
      if ((duration != null && due > fitting.horizon(time, now))
          || !route.hasRoom(sender.batched())) {
        position = reached;
        return false;
      }
      if (until == null || due < until.micros()) {
        if (sender.isSetUp(frame.track())
            && fitting.keeps(frame, time - due, sender.batched(), running)) {
          sender.add(frame);
          if (tracks.isEntry(frame) || !sender.isSetUp(tracks.lead())) {
            stopwatch.opened(now);
          }
        }
        reached = Math.max(reached, due);
      } else {
        pastUntil = due >= until.micros() + MAX_SKEW;
      }
      decode.passed(frame);
      running.take(frame);
    }
    position = reached;
    return !pastUntil;
  }

  private void report(Cursor running, long now) {
    long time = clock.at(now);
    boolean sent =
        route instanceof UdpRoute
            ? time >= position + UDP_BYE_DELAY && route.unsent() == 0
            : clock.withoutGrace(now) >= position;
    if ((pastUntil || running.isAtEnd()) && sent) {
      pause();
      sender.report(time, true);
    } else if ((now - reportedAt) / 1e9 >= route.reportPeriod() && sender.outlet().isWritable()) {
      reportedAt = now;
      sender.report(time, false);
    }
  }
}
