package org.lamina.adapter.source.rtsp;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.adapter.source.rtsp.client.OriginSession;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.timeline.TitleEvidence;

/** Looks for one known key frame at an origin, in a session that lasts no longer than that. */
final class SpotCheck implements MediaSession.Listener, BlockBuilder.Sink {
  enum Verdict {
    FOUND,
    MISSING,
    UNSURE
  }

  /** Just after a key frame, so that the origin starts with it, and off any round time. */
  private static final MediaTime AFTER = MediaTime.ofMillis(52);

  /** The most footage that is played through on the way to the frame. */
  private static final MediaTime SHORT = MediaTime.ofMillis(2500);

  /** For the frame to come, from an origin whose position cannot prove that it is missing. */
  private static final int GLANCE_MILLIS = 1000;

  private static final int QUICK_MILLIS = 5000;

  /** Longer than the search at an origin that only repeats the position. */
  private static final int THOROUGH_MILLIS = 20_000;

  private static final int MAX_EARLY_PACKETS = 8192;

  private final OriginSession session;
  private final Tracks tracks;
  private final Landmark known;
  private final boolean quick;
  private final EventLoop loop;
  private final CompletableFuture<Verdict> verdict = new CompletableFuture<>();
  private final List<Consumer<BlockBuilder>> early = new ArrayList<>();
  private @Nullable BlockBuilder builder;

  /** Whether the origin would have sent the frame if it had it. */
  private boolean conclusive;

  private SpotCheck(OriginSession session, Tracks tracks, Landmark known, boolean quick) {
    this.session = session;
    this.tracks = tracks;
    this.known = known;
    this.quick = quick;
    loop = session.loop();
  }

  /** Takes little more than the frame itself from the link. Call on the session's loop. */
  static CompletableFuture<Verdict> quick(OriginSession session, Tracks tracks, Landmark known) {
    return new SpotCheck(session, tracks, known, true)
        .run(tracks.keyed() ? known.time().plus(AFTER) : before(known, tracks));
  }

  /** Starts well before the frame. Call on the session's loop. */
  static CompletableFuture<Verdict> thorough(OriginSession session, Tracks tracks, Landmark known) {
    return new SpotCheck(session, tracks, known, false)
        .run(known.time().isBefore(SHORT) ? MediaTime.ZERO : before(known, tracks));
  }

  /** Far enough before a landmark for every origin to send it, as for a fill. */
  private static MediaTime before(Landmark known, Tracks tracks) {
    return FillSessions.nudged(known.time().minus(BlockBuilder.leadIn(tracks)));
  }

  /** Completes when the origin has let go. */
  private CompletableFuture<Verdict> run(MediaTime from) {
    RecordedSpans spans = tracks.spans();
    if (spans != null) {
      session.goByTheClock(spans.epoch(), spans.end());
    }
    MediaTime rounded = MediaTime.ofMillis(Math.max(0, from.micros()) / 1000);
    giveUpAfter(quick ? QUICK_MILLIS : THOROUGH_MILLIS);
    Async.then(
        session.describe().thenCompose(sdp -> session.play(rounded, this)),
        loop,
        this::playing,
        this::lost);
    return verdict.thenCompose(
        found -> {
          CompletableFuture<Verdict> released = new CompletableFuture<>();
          session.close(() -> released.complete(found));
          return released;
        });
  }

  private void giveUpAfter(int millis) {
    Async.later(loop, millis, () -> verdict.complete(Verdict.UNSURE));
  }

  private void playing(PlayClaim claim) {
    MediaTime stated = claim.stated();
    boolean inTime = stated != null && !known.time().plus(MediaTime.TOLERANCE).isBefore(stated);
    conclusive = inTime || (!quick && claim.asked().equals(MediaTime.ZERO));
    if (quick && stated != null && stated.plus(SHORT).isBefore(known.time())) {
      verdict.complete(Verdict.UNSURE);
    } else if (quick && !conclusive) {
      giveUpAfter(GLANCE_MILLIS);
    }
    builder = new BlockBuilder(tracks, claim, known, null, false, TitleEvidence.NONE, this);
    early.forEach(this::take);
    trackEnded();
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    take(started -> started.packet(track, packet, afterLoss));
  }

  private void take(Consumer<BlockBuilder> packet) {
    if (builder != null && !verdict.isDone()) {
      packet.accept(builder);
      if (!builder.isSearching()) {
        verdict.complete(Verdict.FOUND);
      }
    } else if (builder == null && early.size() < MAX_EARLY_PACKETS) {
      early.add(packet);
    }
  }

  @Override
  public void landmarkMissing() {
    verdict.complete(conclusive && !session.hasLostPackets() ? Verdict.MISSING : Verdict.UNSURE);
  }

  @Override
  public void lost(Refusal cause) {
    verdict.complete(Verdict.UNSURE);
  }

  /** Near a title's end the search cannot run its course. The last packets may follow a BYE. */
  @Override
  public void trackEnded() {
    BlockBuilder searching = builder;
    if (searching != null && session.hasEnded()) {
      Async.later(
          loop,
          RtspReceiver.STRAGGLER_MILLIS,
          () -> {
            searching.finish(false);
            verdict.complete(searching.isSearching() ? Verdict.UNSURE : Verdict.FOUND);
          });
    }
  }

  @Override
  public void opened(BlockFrames block) {}

  @Override
  public void closed(BlockFrames block, boolean whole, boolean placed) {}

  @Override
  public void overran() {}
}
