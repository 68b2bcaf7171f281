package org.lamina.adapter.source.rtsp;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.BlockBuilder;

/** Turns a playing session's packets into a fill's blocks. Used on the fill's loop. */
final class RtspReceiver implements MediaSession.Listener, BlockBuilder.Sink {
  private final FillOrder order;
  private final FillSessions sessions;
  private final FillSink sink;
  private final PlayingSession playing;
  private final BlockCheck check;
  private final BlockBuilder builder;
  private final EndWatch end;

  /** Null for a title that is only relayed. */
  private final @Nullable EndProof endProof;

  /**
   * @param from where the blocks are to go on from
   * @param duration null for a title that is only relayed
   */
  RtspReceiver(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      FillSessions sessions,
      KnownQuirks quirks,
      FillSink sink,
      PlayingSession playing,
      Landmark from,
      @Nullable MediaTime duration,
      BlockCheck check) {
    this.order = order;
    this.sessions = sessions;
    this.sink = sink;
    this.playing = playing;
    this.check = check;
    endProof =
        duration == null
            ? null
            : new EndProof(
                order.title().edition(), duration, tracks, sessions, quirks, check.keyFrames());
    var evidence = new OriginEvidence(order, playing.events(), quirks, sink, duration != null);
    builder =
        new BlockBuilder(
            tracks, playing.claim(), from, duration, playing.session().isLossy(), evidence, this);
    end =
        new EndWatch(
            order,
            loop,
            playing,
            from.time(),
            builder,
            sessions,
            endProof,
            check.clocks(),
            sink,
            this::progressed,
            this::landmarkMissing);
  }

  void start() {
    end.start();
    playing.events().passTo(this);
    progressed();
  }

  boolean canStop() {
    return end.isWatching() && !builder.isClosing();
  }

  /** Of media so far. */
  long bytes() {
    return end.bytes();
  }

  /** The blocks that wait for a proof get it first, in the session that the media has left free. */
  CompletableFuture<?> close() {
    end.cancel();
    builder.abandon();
    return sessions
        .closeMedia()
        .thenCompose(gone -> check.clocks().settle())
        .thenCompose(settled -> sessions.closeAll())
        .whenComplete((gone, failure) -> check.clocks().giveUp());
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (end.isWatching()) {
      end.received(packet.array().length);
      builder.packet(track, packet, afterLoss);
      progressed();
    }
  }

  private void progressed() {
    sink.progressed();
    if (check.clocks().isFull() && canStop()) {
      sink.finished();
    }
  }

  @Override
  public void senderTime(int track, Rtcp.SenderTime time) {
    end.heard();
  }

  @Override
  public void trackEnded() {
    end.trackEnded();
  }

  @Override
  public void lost(Refusal cause) {
    end.lost(cause);
  }

  @Override
  public void opened(BlockFrames block) {
    check.opened(block);
    sink.opened(block);
  }

  @Override
  public void closed(BlockFrames block, boolean whole, boolean placed) {
    if (!whole) {
      check.flawed(block, placed);
    } else if (endProof == null) {
      block.release();
    } else if (!placed) {
      check.unplaced(block);
    } else {
      check.whole(block, builder.isStamped(), endProof.fits(builder.extent()));
    }
  }

  @Override
  public void overran() {
    sink.finished();
  }

  @Override
  public void otherFootage() {
    sink.failed(BlockBuilder.otherTime());
  }

  @Override
  public void landmarkMissing() {
    String at = order.from().time() + " s";
    if (sessions.media().hasLostPackets()) {
      sink.failed(
          Trouble.Kind.PACKETS_LOST,
          new Refusal(
              Refusal.Kind.SOURCE_FAILED,
              "the key frame at " + at + " was lost on the way from the origin"));
    } else if (order.has(FillOrder.Trait.PROVED_START)) {
      sink.changed("the origin has other footage at " + at);
    } else {
      sink.failed(
          Trouble.Kind.PLACE_UNSURE,
          new Refusal(
              Refusal.Kind.GONE,
              "the origin no longer has at " + at + " the footage that it sent there before"));
    }
  }
}
