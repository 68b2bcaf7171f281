package org.lamina.rtsp.fill;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.origin.OriginSession;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.timeline.Claim;
import org.lamina.rtsp.timeline.Intake;

/** Looks for one known key frame at an origin, in a session that lasts no longer than that. */
final class SpotCheck implements OriginSession.Listener, Intake.Sink {
  /** Just after the frame, so that the origin starts with it, and off any round time. */
  private static final MediaTime AFTER = MediaTime.ofMillis(52);

  /** A viewer waits meanwhile. */
  private static final int PATIENCE_MILLIS = 4000;

  private static final int MAX_EARLY_PACKETS = 8192;

  private final OriginSession session;
  private final Tracks tracks;
  private final Landmark known;
  private final EventLoop loop;
  private final CompletableFuture<Boolean> differs = new CompletableFuture<>();
  private final List<Consumer<Intake>> early = new ArrayList<>();
  private @Nullable Intake intake;

  SpotCheck(OriginSession session, Tracks tracks, Landmark known, EventLoop loop) {
    this.session = session;
    this.tracks = tracks;
    this.known = known;
    this.loop = loop;
  }

  /** Completes when the origin has let go, with false unless the frame is surely not there. */
  CompletableFuture<Boolean> run() {
    MediaTime from = MediaTime.ofMillis(known.time().plus(AFTER).micros() / 1000);
    Async.later(loop, PATIENCE_MILLIS, () -> differs.complete(false));
    Async.then(
        session.describe().thenCompose(sdp -> session.play(from, this)),
        loop,
        this::playing,
        this::lost);
    return differs.thenCompose(
        verdict -> {
          CompletableFuture<Boolean> released = new CompletableFuture<>();
          session.close(() -> released.complete(verdict));
          return released;
        });
  }

  private void playing(Claim claim) {
    MediaTime stated = claim.stated();
    if (stated == null || known.time().plus(MediaTime.TOLERANCE).isBefore(stated)) {
      differs.complete(false);
      return;
    }
    intake = new Intake(tracks, claim, known, null, false, this);
    early.forEach(this::take);
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    take(started -> started.packet(track, packet, afterLoss));
  }

  private void take(Consumer<Intake> packet) {
    if (intake != null && !differs.isDone()) {
      packet.accept(intake);
      if (!intake.isSearching()) {
        differs.complete(false);
      }
    } else if (intake == null && early.size() < MAX_EARLY_PACKETS) {
      early.add(packet);
    }
  }

  @Override
  public void landmarkMissing() {
    differs.complete(!session.hasLostPackets());
  }

  @Override
  public void lost(Refusal cause) {
    differs.complete(false);
  }

  @Override
  public void trackEnded() {}

  @Override
  public void opened(Footage footage) {}

  @Override
  public void closed(Footage footage, boolean whole, boolean placed) {}

  @Override
  public void overran() {}
}
