package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.transport.RtpSender;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;

/**
 * Plays key frames alone, forwards or backwards, which needs only layer 0. The scale holds whatever
 * the path and the source can bring: once it is a second late, key frames are left out. If its
 * origin is never thinned, it runs slow instead.
 */
final class KeyFramePlay implements PlayMode {
  /** Both are microseconds as the viewer sees them. */
  private static final long MIN_APART = 40_000;

  private static final long MAX_LATE = 1_000_000;

  private final Tracks tracks;
  private final RtpSender sender;
  private final SentBytes sent;
  private final RateFitter fitter;
  private final PlayClock clock;
  private final WaitTimer waits;
  private final KeyFrameCursor cursor;
  private final double scale;
  private volatile long position;
  private int sentPictures;
  private boolean afterGap;
  private long fedAt;

  KeyFramePlay(
      Tracks tracks,
      RtpSender sender,
      SentBytes sent,
      RateFitter fitter,
      PlayClock clock,
      WaitTimer waits,
      KeyFrameCursor cursor,
      double scale) {
    this.tracks = tracks;
    this.sender = sender;
    this.sent = sent;
    this.fitter = fitter;
    this.clock = clock;
    this.waits = waits;
    this.cursor = cursor;
    this.scale = scale;
    position = cursor.start();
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
    return null;
  }

  @Override
  public List<Frame> firstFrames() {
    return List.of();
  }

  @Override
  public void start(long now) {
    fedAt = now;
  }

  @Override
  public void send(long now) {
    passGap(now);
    long due = clock.at(now);
    while (cursor.hasNext()
        && shown(due, cursor.nextTime()) <= RateFitter.LEAD
        && sender.route().hasRoom(sender.batched())) {
      long time = cursor.nextTime();
      List<Frame> picture = cursor.take();
      boolean overtaken = cursor.hasNext() && isTooLate(cursor.nextTime(), due);
      if (sentPictures == 0 || (!overtaken && shown(position, time) >= MIN_APART)) {
        add(picture);
        waits.opened(now);
        waits.played(afterGap ? 0 : Math.abs(time - position));
        afterGap = false;
        position = time;
        sentPictures++;
      }
      fedAt = now;
    }
    sent.add(sender.write(), block());
    if (cursor.needsBlock(now)) {
      long wanted = isTooLate(cursor.onward(), due) ? due : cursor.onward();
      long soonest = position + Math.round(MIN_APART * scale);
      cursor.ask(shown(wanted, soonest) > 0 ? soonest : wanted);
    }
  }

  @Override
  public @Nullable Refusal failure(long now) {
    Refusal failure = cursor.failure();
    return failure != null
            && (BlockCursor.isLasting(failure) || now - fedAt > BlockCursor.TIMEOUT_NANOS)
        ? failure
        : null;
  }

  @Override
  public boolean isOver() {
    return cursor.isAtEnd();
  }

  @Override
  public void pause(long now) {}

  @Override
  public void close() {
    cursor.close();
  }

  private void add(List<Frame> picture) {
    if (sender.isSetUp(tracks.lead())) {
      KeyFrames.alone(tracks, picture, sentPictures).forEach(sender::add);
      if (tracks.isPicture(picture.get(0)) || tracks.hasOpaquePictures(tracks.lead())) {
        fitter.countKeyFrame();
      }
    }
  }

  /** A recording's gap is not waited out, and the viewer's timestamps run on over it. */
  private void passGap(long now) {
    if (tracks.spans() != null && cursor.hasNext()) {
      long next = cursor.nextTime();
      long wait = shown(clock.at(now), next);
      if (Math.abs(next - position) > GapFinder.UNDECLARED && wait > MAX_LATE) {
        long skipped = Math.round((wait - 2 * RateFitter.LEAD) * scale);
        clock.skip(skipped);
        sender.skip(skipped);
        afterGap = true;
      }
    }
  }

  private boolean isTooLate(long time, long due) {
    return shown(time, due) > MAX_LATE && fitter.mayThin();
  }

  /** How long after one media time the viewer sees another. */
  private long shown(long from, long to) {
    return Math.round((to - from) / scale);
  }
}
