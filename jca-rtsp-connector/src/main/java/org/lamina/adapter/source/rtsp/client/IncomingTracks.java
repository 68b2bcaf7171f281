package org.lamina.adapter.source.rtsp.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.media.rtp.SessionNumbers;
import org.lamina.media.sdp.Track;
import org.lamina.media.timeline.PlayClaim;

/** One session's tracks: it sets them up in turn, on a transport that the origin takes. */
final class IncomingTracks {
  private final Dialer dialer;
  private final SessionRequests requests;
  private final SessionMeter meter;
  private final List<IncomingTrack> tracks = new ArrayList<>();
  private final SequenceNumbering numbering = new SequenceNumbering();
  private final SessionNumbers datagramNumbers = new SessionNumbers();

  /** The transport that is used because the origin refuses the registered one. */
  private Upstream.@Nullable Transport fallback;

  IncomingTracks(Dialer dialer, SessionRequests requests, SessionMeter meter) {
    this.dialer = dialer;
    this.requests = requests;
    this.meter = meter;
  }

  /**
   * Sets up the tracks that are still to do.
   *
   * @param fast whether the session will play faster than real time
   */
  CompletableFuture<Boolean> setUp(
      List<Track> described, ControlUrls urls, boolean fast, MediaSession.Listener media) {
    int index = tracks.size();
    if (index == described.size()) {
      return completedFuture(true);
    }
    var track =
        new IncomingTrack(
            index,
            described.get(index),
            numbering,
            datagramNumbers,
            requests.channel(),
            transport(),
            media);
    tracks.add(track);
    return track
        .open(dialer, meter)
        .thenCompose(
            wanted ->
                ask(
                    urls.tracks().get(index),
                    urls.resolved(index, described.get(index).control()),
                    new Headers().add("Transport", wanted)))
        .thenCompose(answer -> settle(track, answer, index == 0 && !fast))
        .thenCompose(settled -> setUp(described, urls, fast, media));
  }

  /**
   * @param other tried if the origin does not know the track by the first URL
   */
  private CompletableFuture<Response> ask(String url, Optional<String> other, Headers headers) {
    return requests
        .attempt("SETUP", url, headers)
        .thenCompose(
            answer ->
                other.isPresent() && (answer.status() == 400 || answer.status() == 404)
                    ? requests.attempt("SETUP", other.get(), headers)
                    : completedFuture(answer));
  }

  /**
   * Takes the answer to a track's SETUP, or drops the track, to set it up on the other transport.
   */
  private CompletableFuture<Boolean> settle(
      IncomingTrack track, Response answer, boolean mayChangeTransport) {
    if (answer.status() == 461 && mayChangeTransport && tryTheOtherTransport()) {
      tracks.remove(0).close();
      return completedFuture(true);
    }
    return requests
        .accept("SETUP", answer)
        .thenCompose(
            agreed -> {
              requests.join(agreed);
              return track
                  .agreed(agreed.headers().first("Transport").orElse(""), dialer, meter)
                  .thenApply(open -> true);
            });
  }

  /** Players try both TCP and UDP. Datagrams would leave TLS's protection. */
  private boolean tryTheOtherTransport() {
    if (fallback != null || requests.isEncrypted()) {
      return false;
    }
    fallback =
        switch (requests.transport()) {
          case TCP -> Upstream.Transport.UDP;
          case UDP -> Upstream.Transport.TCP;
          case HTTP, MULTICAST -> null;
        };
    return fallback != null;
  }

  Upstream.Transport transport() {
    Upstream.Transport wanted = fallback == null ? requests.transport() : fallback;
    return wanted.isDatagrams() && requests.isEncrypted() ? Upstream.Transport.TCP : wanted;
  }

  /** Whether an interleaved channel is a track's. */
  boolean uses(int channel) {
    for (IncomingTrack track : tracks) {
      if (track.uses(channel)) {
        return true;
      }
    }
    return false;
  }

  void interleaved(int channel, ByteBuf packet) {
    for (int i = 0; i < tracks.size(); i++) {
      tracks.get(i).interleaved(channel, packet);
    }
  }

  long packets() {
    return tracks.stream().mapToLong(IncomingTrack::packets).sum();
  }

  long lostPackets() {
    return tracks.stream().mapToLong(IncomingTrack::lostPackets).sum();
  }

  boolean haveEnded() {
    return tracks.stream().allMatch(IncomingTrack::hasEnded);
  }

  /** Passes on the packets that are held back, and says whether every track's last has come. */
  boolean drain(PlayClaim claim) {
    boolean whole = true;
    for (IncomingTrack track : tracks) {
      whole &= track.drain(claim);
    }
    return whole;
  }

  void report() {
    tracks.forEach(IncomingTrack::report);
  }

  void close() {
    tracks.forEach(IncomingTrack::close);
  }
}
