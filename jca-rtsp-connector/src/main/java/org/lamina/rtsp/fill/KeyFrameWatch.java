package org.lamina.rtsp.fill;

import io.netty.channel.EventLoop;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.origin.OriginSession;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.timeline.Evidence;
import org.lamina.rtsp.timeline.Intake;

/** Reads a session's lead track until a key frame comes. Used on the session's loop. */
final class KeyFrameWatch implements OriginSession.Listener, Intake.Sink {
  private static final int TICK_MILLIS = 100;

  /** With a length, the frames are those of a fill that stores them. */
  private static final MediaTime ANY_LENGTH = new MediaTime(Long.MAX_VALUE / 4);

  private final Playing playing;
  private final Tracks lead;
  private final int leadIndex;
  private final IntPredicate wanted;
  private final EventLoop loop;
  private final Intake intake;
  private final CompletableFuture<Optional<Sighting>> found = new CompletableFuture<>();
  private @Nullable Footage block;
  private int seen;

  private KeyFrameWatch(Playing playing, Tracks tracks, IntPredicate wanted, EventLoop loop) {
    this.playing = playing;
    this.wanted = wanted;
    this.loop = loop;
    leadIndex = tracks.lead();
    lead = Tracks.of(List.of(tracks.get(leadIndex)));
    intake =
        new Intake(
            lead,
            playing.claim().ofTrack(leadIndex),
            Landmark.START,
            ANY_LENGTH,
            false,
            Evidence.NONE,
            this);
  }

  /**
   * Completes with nothing if the origin ends its media first. Fails if it breaks off, or takes too
   * long.
   *
   * @param wanted which fingerprints count
   */
  static CompletableFuture<Optional<Sighting>> first(
      Playing playing, Tracks tracks, IntPredicate wanted, int patienceMillis, EventLoop loop) {
    var watch = new KeyFrameWatch(playing, tracks, wanted, loop);
    playing.events().showTo(watch);
    watch.tick(patienceMillis);
    return watch.found.thenApplyAsync(sighting -> sighting, loop);
  }

  private void tick(int millisLeft) {
    intake.tick();
    look();
    if (millisLeft <= 0) {
      found.completeExceptionally(
          new Refusal(504, "the origin sent no key frame for a position that was to be checked"));
    } else if (!found.isDone()) {
      Async.later(loop, TICK_MILLIS, () -> tick(millisLeft - TICK_MILLIS));
    }
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (track == leadIndex && !found.isDone()) {
      intake.packet(0, packet, afterLoss);
      look();
    }
  }

  private void look() {
    for (; block != null && seen < block.size(); seen++) {
      Frame frame = block.frame(seen);
      if (lead.isEntry(frame) && wanted.test(frame.print())) {
        found.complete(
            Optional.of(new Sighting(frame.landmark(), intake.isPlaced(), intake.isStamped())));
      }
    }
  }

  @Override
  public void trackEnded() {
    if (playing.session().hasEnded()) {
      Async.later(
          loop,
          Ending.STRAGGLER_MILLIS,
          () -> {
            intake.finish(false);
            look();
            found.complete(Optional.empty());
          });
    }
  }

  @Override
  public void lost(Refusal cause) {
    intake.finish(false);
    look();
    if (!playing.session().hasEnded()) {
      found.completeExceptionally(cause);
    }
  }

  @Override
  public void opened(Footage footage) {
    look();
    // A transport stream's first frame begins wherever the seek has landed.
    seen = block == null && lead.get(0).encoding().equals("MP2T") ? 1 : 0;
    block = footage;
  }

  @Override
  public void otherFootage() {
    found.completeExceptionally(Intake.otherTime());
  }

  @Override
  public void closed(Footage footage, boolean whole, boolean placed) {}

  @Override
  public void overran() {}

  @Override
  public void landmarkMissing() {}
}
