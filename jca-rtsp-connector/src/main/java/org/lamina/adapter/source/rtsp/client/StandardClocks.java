package org.lamina.adapter.source.rtsp.client;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.Track;

/**
 * Passes a session's timestamps on at their formats' rates. If the SDP states another rate, the
 * media is held back until a {@link ClockRateCheck} has decided, or for {@value #MAX_HELD} packets.
 */
final class StandardClocks implements MediaSession.Listener {
  private static final int MAX_HELD = 4096;

  private final MediaSession.Listener next;
  private final EventLoop loop;
  private final Map<Integer, ClockRateCheck> checks = new HashMap<>();
  private final List<Runnable> held = new ArrayList<>();
  private final CompletableFuture<Boolean> decided = new CompletableFuture<>();

  StandardClocks(Sdp stated, EventLoop loop, MediaSession.Listener next) {
    this.next = next;
    this.loop = loop;
    List<Track> standard = stated.withStandardClocks().tracks();
    for (int i = 0; i < standard.size(); i++) {
      int rate = stated.tracks().get(i).clockRate();
      if (rate != standard.get(i).clockRate()) {
        checks.put(i, new ClockRateCheck(standard.get(i), rate));
      }
    }
    if (checks.isEmpty()) {
      decided.complete(true);
    }
  }

  /** Completes with the entries of the answer to PLAY, once their rates are known. */
  CompletableFuture<Map<Integer, RtpInfo>> standard(Map<Integer, RtpInfo> entries) {
    if (!decided.isDone()) {
      Async.later(loop, ClockRateCheck.MILLIS, this::decide);
    }
    return decided.thenApply(
        yes -> {
          Map<Integer, RtpInfo> info = new HashMap<>(entries);
          info.replaceAll(
              (track, entry) ->
                  entry.rtpTime() == null
                      ? entry
                      : new RtpInfo(
                          entry.url(), entry.sequence(), standard(track, entry.rtpTime())));
          return info;
        });
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    ClockRateCheck check = checks.get(track);
    if (decided.isDone()) {
      next.packet(
          track,
          check == null ? packet : packet.stamped(check.advance(packet.timestamp())),
          afterLoss);
      return;
    }
    if (check != null) {
      check.saw(packet.timestamp(), System.nanoTime());
    }
    hold(() -> packet(track, packet, afterLoss));
  }

  @Override
  public void senderTime(int track, Rtcp.SenderTime time) {
    if (decided.isDone()) {
      next.senderTime(track, new Rtcp.SenderTime(time.ntp(), standard(track, time.timestamp())));
    } else {
      hold(() -> senderTime(track, time));
    }
  }

  @Override
  public void trackEnded() {
    decide();
    next.trackEnded();
  }

  @Override
  public void lost(Refusal cause) {
    decide();
    next.lost(cause);
  }

  private int standard(int track, int timestamp) {
    ClockRateCheck check = checks.get(track);
    return check == null ? timestamp : check.standard(timestamp);
  }

  private void hold(Runnable event) {
    held.add(event);
    if (held.size() == MAX_HELD) {
      decide();
    }
  }

  private void decide() {
    if (!decided.isDone()) {
      checks.values().forEach(ClockRateCheck::decide);
      decided.complete(true);
      held.forEach(Runnable::run);
      held.clear();
    }
  }
}
