package org.lamina.adapter.source.rtsp;

import io.netty.channel.EventLoop;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.TitleEvidence;

/** Reads a session's lead track until a key frame comes. Used on the session's loop. */
final class KeyFrameWatch implements MediaSession.Listener, BlockBuilder.Sink {
  private static final int TICK_MILLIS = 100;

  /** With a length, the frames are those of a fill that stores them. */
  private static final MediaTime ANY_LENGTH = new MediaTime(Long.MAX_VALUE / 4);

  private final PlayingSession playing;
  private final Tracks lead;
  private final int leadIndex;
  private final IntPredicate wanted;
  private final EventLoop loop;
  private final BlockBuilder builder;
  private final CompletableFuture<Optional<SeekResult>> found = new CompletableFuture<>();
  private @Nullable BlockFrames block;
  private int seen;

  /**
   * @param wanted which fingerprints count
   */
  KeyFrameWatch(PlayingSession playing, Tracks tracks, IntPredicate wanted, EventLoop loop) {
    this.playing = playing;
    this.wanted = wanted;
    this.loop = loop;
    leadIndex = tracks.lead();
    lead = Tracks.of(List.of(tracks.get(leadIndex)));
    builder =
        new BlockBuilder(
            lead,
            playing.claim().ofTrack(leadIndex),
            Landmark.START,
            ANY_LENGTH,
            false,
            TitleEvidence.NONE,
            this);
  }

  /**
   * Completes with nothing if the origin ends its media first. Fails if it breaks off, or takes too
   * long.
   */
  CompletableFuture<Optional<SeekResult>> first(int patienceMillis) {
    playing.events().showTo(this);
    tick(patienceMillis);
    return found.thenApplyAsync(result -> result, loop);
  }

  private void tick(int millisLeft) {
    builder.tick();
    look();
    if (millisLeft <= 0) {
      found.completeExceptionally(
          new Refusal(
              Refusal.Kind.SOURCE_TIMED_OUT,
              "the origin sent no key frame for a position that was to be checked"));
    } else if (!found.isDone()) {
      Async.later(loop, TICK_MILLIS, () -> tick(millisLeft - TICK_MILLIS));
    }
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (track == leadIndex && !found.isDone()) {
      builder.packet(0, packet, afterLoss);
      look();
    }
  }

  private void look() {
    for (; block != null && seen < block.size(); seen++) {
      Frame frame = block.frame(seen);
      if (lead.isEntry(frame) && wanted.test(frame.fingerprint())) {
        found.complete(
            Optional.of(new SeekResult(frame.landmark(), builder.isPlaced(), builder.isStamped())));
      }
    }
  }

  @Override
  public void trackEnded() {
    if (playing.session().hasEnded()) {
      Async.later(
          loop,
          RtspReceiver.STRAGGLER_MILLIS,
          () -> {
            builder.finish(false);
            look();
            found.complete(Optional.empty());
          });
    }
  }

  @Override
  public void lost(Refusal cause) {
    builder.finish(false);
    look();
    if (!playing.session().hasEnded()) {
      found.completeExceptionally(cause);
    }
  }

  @Override
  public void opened(BlockFrames next) {
    look();
    // A transport stream's first frame begins wherever the seek has landed.
    seen = block == null && lead.get(0).encoding().equals("MP2T") ? 1 : 0;
    block = next;
  }

  @Override
  public void otherFootage() {
    found.completeExceptionally(BlockBuilder.otherTime());
  }

  @Override
  public void closed(BlockFrames block, boolean whole, boolean placed) {}

  @Override
  public void overran() {}

  @Override
  public void landmarkMissing() {}
}
