package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.transport.Route;
import org.lamina.adapter.delivery.rtsp.transport.RtpSender;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.media.Refusal;
import org.lamina.media.frame.DecodeClock;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.MediaTime;

/** Plays forwards every frame that the viewer's path carries. Only scale 1 has sound. */
final class NormalPlay implements PlayMode {
  /** Tracks are interleaved at most this unevenly, so nothing before a range's end comes later. */
  static final long MAX_SKEW = 500_000;

  private final Tracks tracks;
  private final RtpSender sender;
  private final SentBytes sent;
  private final Route route;
  private final RateFitter fitter;
  private final PlayClock clock;
  private final WaitTimer waits;
  private final BlockCursor cursor;
  private final GapFinder gaps;
  private final double scale;
  private DecodeClock decode;
  private @Nullable MediaTime until;
  private boolean pastUntil;
  private volatile long position;

  /**
   * @param recorded whether the title is a recorder's, whose gaps are passed over
   */
  NormalPlay(
      Tracks tracks,
      RtpSender sender,
      SentBytes sent,
      RateFitter fitter,
      PlayClock clock,
      WaitTimer waits,
      BlockCursor cursor,
      PlayOrder order,
      boolean recorded) {
    this.tracks = tracks;
    this.sender = sender;
    this.sent = sent;
    this.fitter = fitter;
    this.clock = clock;
    this.waits = waits;
    this.cursor = cursor;
    route = sender.route();
    scale = order.scale();
    until = order.until();
    decode = new DecodeClock(tracks);
    position = cursor.start();
    gaps = new GapFinder(tracks.spans(), recorded, position);
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public OpenedBlock block() {
    return cursor.block();
  }

  @Override
  public @Nullable Long resumeAt(PlayOrder order) {
    if (pastUntil || order.keyFramesOnly() || order.scale() != scale) {
      return null;
    }
    until = order.until();
    long next = cursor.ahead().stream().mapToLong(Frame::time).min().orElse(position);
    position = gaps.isBefore(next) ? position : Math.max(cursor.start(), next);
    return position;
  }

  @Override
  public List<Frame> firstFrames() {
    return position == 0 ? cursor.ahead() : List.of();
  }

  @Override
  public void start(long now) {
    fitter.start(position);
    cursor.resume(now);
  }

  @Override
  public void send(long now) {
    passGap(now);
    long from = position;
    boolean exhausted;
    do {
      exhausted = gather(now);
      sent.add(sender.write(), block());
    } while (exhausted && cursor.advance());
    waits.played(position - from);
    waits.starved(exhausted && !cursor.isAtEnd());
    if (exhausted) {
      clock.starve();
    }
    if (isOver()) {
      // The pause comes only with the BYE, which over UDP is late enough to look like a stall.
      cursor.reportPlayed(position);
    } else {
      sender.fillSilences(clock.at(now), now);
      sent.add(sender.write(), block());
    }
    cursor.prepare(now);
  }

  @Override
  public @Nullable Refusal failure(long now) {
    return cursor.failure(now);
  }

  @Override
  public boolean isOver() {
    return pastUntil || cursor.isAtEnd();
  }

  @Override
  public void pause(long now) {
    waits.stop(position, now);
    cursor.reportPlayed(position);
  }

  @Override
  public void close() {
    cursor.close(position);
  }

  /** The viewer's timestamps run on, so that its player does not wait out the gap. */
  private void passGap(long now) {
    Frame next = pastUntil ? null : cursor.peek();
    if (next != null && gaps.isBefore(next.time())) {
      long skipped = gaps.pass(next.time());
      long from = position;
      waits.stop(from, now);
      sender.skip(skipped);
      clock.skip(skipped);
      position = from + skipped;
      decode = new DecodeClock(tracks);
      fitter.restart(scale);
      fitter.start(position);
    }
  }

  /** Adds the due frames of the current block to the batch, and says whether that took them all. */
  private boolean gather(long now) {
    long reached = position;
    Frame frame;
    while (!pastUntil && (frame = cursor.peek()) != null) {
      if (gaps.isBefore(frame.time())) {
        position = reached;
        return false;
      }
      long due = decode.due(frame);
      if (frame.track() == tracks.lead() && scale == 1) {
        waits.reached(due, now);
      }
      clock.reach(Math.max(reached, due), now, fitter.isLimited());
      if (fitter.isTight() && 1e6 * route.maxLead() > PlayClock.GRACE && cursor.end() == null) {
        clock.giveGrace();
      }
      long time = clock.at(now);
      if ((!cursor.isLive() && due > fitter.horizon(time, now))
          || !route.hasRoom(sender.batched())) {
        position = reached;
        return false;
      }
      if (until == null || due < until.micros()) {
        offer(frame, time - due, now);
        reached = Math.max(reached, due);
      } else {
        pastUntil = due >= until.micros() + MAX_SKEW;
      }
      gaps.saw(frame.time());
      decode.passed(frame);
      cursor.take(frame);
    }
    position = reached;
    return !pastUntil;
  }

  private void offer(Frame frame, long late, long now) {
    if (sender.isSetUp(frame.track())
        && (scale == 1 || frame.track() == tracks.lead())
        && !gaps.isBehind(frame.time())
        && fitter.keeps(frame, late, sender.batched(), cursor)) {
      sender.add(frame);
      if (tracks.isEntry(frame) || !sender.isSetUp(tracks.lead())) {
        waits.opened(now);
      }
    }
  }
}
