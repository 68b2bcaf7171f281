package org.lamina.adapter.source.rtsp;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.ReplayStamp;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.timeline.PlayClaim;

/**
 * Finds the timestamps at which a session's tracks start, where RTP-Info does not give them or
 * cannot be relied on. The lead track's first packet stands for the start, and sender reports tie
 * the other tracks to it (RFC 3550 section 6.4.1). Without reports, each track's first packet does.
 */
final class TrackStarts implements MediaSession.Listener {
  /** Senders report about every five seconds. */
  private static final int REPORT_MILLIS = 5500;

  /** After this long with no packet, the fill's watchdog takes over. */
  private static final int PACKET_MILLIS = 10_000;

  /** Tracks that begin this close together, in microseconds, begin with the lead track. */
  private static final long TOGETHER = 500_000;

  private final PlayingSession playing;
  private final Tracks tracks;
  private final boolean anchored;
  private final boolean reportsCome;
  private final EventLoop loop;
  private final CompletableFuture<PlayClaim> settled = new CompletableFuture<>();
  private final Map<Integer, Rtcp.SenderTime> reports = new HashMap<>();

  /** Each track's first timestamp, and how far the lead track had come by then. */
  private final Map<Integer, Integer> firsts = new HashMap<>();

  private final Map<Integer, Long> delays = new HashMap<>();
  private long leadMicros;
  private boolean announced = true;

  /**
   * @param anchored whether a known frame will place the lead track
   * @param reportsCome false if they are not to be waited for
   */
  TrackStarts(
      PlayingSession playing,
      Tracks tracks,
      boolean anchored,
      boolean reportsCome,
      EventLoop loop) {
    this.playing = playing;
    this.tracks = tracks;
    this.anchored = anchored;
    this.reportsCome = reportsCome;
    this.loop = loop;
  }

  /** Completes on the loop: at the first packet if the claim will do as it is. */
  CompletableFuture<PlayClaim> settle() {
    playing.events().showTo(this);
    Async.later(
        loop,
        PACKET_MILLIS,
        () -> {
          if (firsts.isEmpty()) {
            conclude();
          }
        });
    return settled.thenApplyAsync(claim -> claim, loop);
  }

  /** Whether a claim that {@link #settle} gave was worth tying, and could not be. */
  boolean lacksReports(PlayClaim claim) {
    return paced().count() > 1
        && (claim.basis() == PlayClaim.Basis.GUESSED
            ? anchored || claim.isTitleStart()
            : claim.basis() == PlayClaim.Basis.ANNOUNCED && anchored && !claim.isTrusted());
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (settled.isDone()
        || !tracks.setsThePace(track)
        || playing.claim().isStale(track, tracks.get(track), packet)) {
      return;
    }
    if (firsts.isEmpty()) {
      begin(track, packet);
    }
    firsts.putIfAbsent(track, packet.timestamp());
    delays.putIfAbsent(track, leadMicros);
    if (track == tracks.lead()) {
      leadMicros = tracks.get(track).micros(packet.timestamp() - first(track));
    }
    concludeIfKnown();
  }

  private void begin(int track, RtpPacket first) {
    PlayClaim claim = playing.claim();
    announced =
        paced().allMatch(index -> claim.rtpTime(index) != null)
            && claim.announces(track, tracks.get(track), first);
    if ((claim.epoch() != null && ReplayStamp.of(first, claim.epoch()).isPresent())
        || (announced && !wantsReports())) {
      settled.complete(claim);
    } else {
      Async.later(loop, REPORT_MILLIS, this::conclude);
    }
  }

  private boolean wantsReports() {
    PlayClaim claim = playing.claim();
    return reportsCome
        && paced().count() > 1
        && (announced ? anchored && !claim.isTrusted() : anchored || claim.isTitleStart());
  }

  @Override
  public void senderTime(int track, Rtcp.SenderTime time) {
    reports.putIfAbsent(track, time);
    concludeIfKnown();
  }

  @Override
  public void trackEnded() {
    if (playing.session().hasEnded()) {
      conclude();
    }
  }

  @Override
  public void lost(Refusal cause) {
    conclude();
  }

  private void concludeIfKnown() {
    if (paced().allMatch(firsts::containsKey) && (isTied() || !wantsReports())) {
      conclude();
    }
  }

  private boolean isTied() {
    return paced().allMatch(reports::containsKey);
  }

  private void conclude() {
    PlayClaim claim = playing.claim();
    if (settled.isDone()) {
      return;
    }
    if (!firsts.containsKey(tracks.lead()) || (announced && !isTied())) {
      settled.complete(claim);
    } else if (announced) {
      int start = claim.startStamp(tracks.lead(), tracks.get(tracks.lead()), first(tracks.lead()));
      settled.complete(claim.startingAt(tiedTo(start), PlayClaim.Basis.TIED));
    } else if (isTied()) {
      settled.complete(claim.startingAt(tiedTo(earliest()), PlayClaim.Basis.GUESSED_AND_TIED));
    } else {
      Map<Integer, Integer> starts = new HashMap<>(firsts);
      starts.replaceAll(
          (track, stamp) -> {
            long delay = requireNonNull(delays.get(track));
            return stamp - (int) (delay > TOGETHER ? tracks.get(track).ticks(delay) : 0);
          });
      settled.complete(claim.startingAt(starts, PlayClaim.Basis.GUESSED));
    }
  }

  /** The lead track's timestamp for the title's start, where sound may begin well before it. */
  private int earliest() {
    int lead = first(tracks.lead());
    Map<Integer, Integer> atLead = tiedTo(lead);
    long before =
        firsts.keySet().stream()
            .mapToLong(
                track -> tracks.get(track).micros(requireNonNull(atLead.get(track)) - first(track)))
            .max()
            .orElse(0);
    return lead
        - (int)
            (playing.claim().isTitleStart() && before > TOGETHER
                ? tracks.get(tracks.lead()).ticks(before)
                : 0);
  }

  /** Each track's timestamp for the instant of one of the lead track's. */
  private Map<Integer, Integer> tiedTo(int leadStamp) {
    Rtcp.SenderTime lead = requireNonNull(reports.get(tracks.lead()));
    long sinceReport = tracks.get(tracks.lead()).micros(leadStamp - lead.timestamp());
    Map<Integer, Integer> stamps = new HashMap<>();
    reports.forEach(
        (track, own) -> {
          long apart = Math.round((lead.ntp() - own.ntp()) * (1e6 / 0x1p32));
          stamps.put(track, own.timestamp() + (int) tracks.get(track).ticks(apart + sinceReport));
        });
    return stamps;
  }

  private int first(int track) {
    return requireNonNull(firsts.get(track));
  }

  private IntStream paced() {
    return IntStream.range(0, tracks.count()).filter(tracks::setsThePace);
  }
}
