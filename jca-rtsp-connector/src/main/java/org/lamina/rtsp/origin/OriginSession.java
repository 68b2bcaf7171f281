package org.lamina.rtsp.origin;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Transit;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.message.Headers;
import org.lamina.rtsp.message.Range;
import org.lamina.rtsp.message.Response;
import org.lamina.rtsp.message.RtpInfo;
import org.lamina.rtsp.message.RtspDecoder;
import org.lamina.rtsp.message.Session;
import org.lamina.rtsp.message.Transport;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.rtp.UdpPair;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.runtime.Channels;
import org.lamina.rtsp.sdp.Sdp;
import org.lamina.rtsp.timeline.Claim;

/** One RTSP session with an origin, from DESCRIBE to TEARDOWN, on a connection of its own. */
public final class OriginSession implements Feed {
  private static final int REPORT_MILLIS = 4000;
  private static final int TEARDOWN_MILLIS = 1000;

  /** Takes what the origin sends. Packets can come before the answer to PLAY. */
  public interface Listener {
    void packet(int track, RtpPacket packet, boolean afterLoss);

    /** The origin has said that a track, or all of them, has ended. */
    void trackEnded();

    /** The connection is gone, and not by {@link #close}. */
    void lost(Refusal cause);
  }

  private final Dialer dialer;
  private final EventLoop loop;
  private final Upstream upstream;
  private final String url;
  private final Headers identity;
  private final List<IncomingTrack> tracks = new ArrayList<>();
  private final Meter meter = new Meter();
  private CompletableFuture<?> settingUp = CompletableFuture.completedFuture(true);
  private Runnable whenGone = () -> {};
  private @Nullable Listener listener;
  private @Nullable OriginConnection connection;
  private @Nullable ControlUrls controls;
  private @Nullable Session session;
  private String keepAliveMethod = "GET_PARAMETER";
  private long statedBitsPerSecond;
  private boolean announced;
  private boolean closing;

  public OriginSession(Dialer dialer, EventLoop loop, Upstream upstream, String path) {
    this(dialer, loop, upstream, path, List.of());
  }

  /**
   * @param hops the nodes that the request for it has passed
   */
  public OriginSession(
      Dialer dialer, EventLoop loop, Upstream upstream, String path, List<String> hops) {
    identity = dialer.passport().headers(upstream.url(), hops);
    this.dialer = dialer;
    this.loop = loop;
    this.upstream = upstream;
    url = ControlUrls.ofTitle(upstream.url(), path);
  }

  @Override
  public CompletableFuture<Sdp> describe() {
    return dialer
        .dial(loop, upstream.url(), this::connected)
        .thenCompose(
            channel -> require("DESCRIBE", url, new Headers().add("Accept", "application/sdp")))
        .thenCompose(answer -> Async.now(() -> described(answer)));
  }

  @Override
  public CompletableFuture<Claim> play(@Nullable MediaTime from, Listener media) {
    listener = media;
    ControlUrls urls = requireNonNull(controls);
    CompletableFuture<?> ready = CompletableFuture.completedFuture(true);
    for (String trackUrl : urls.tracks()) {
      ready = ready.thenCompose(before -> setUp(trackUrl, media));
    }
    settingUp = ready;
    Headers headers =
        new Headers().add("Range", new Range(from == null ? MediaTime.ZERO : from, null));
    return ready
        .thenCompose(all -> require("PLAY", urls.aggregate(), headers))
        .thenApply(answer -> playing(from, urls, answer));
  }

  @Override
  public long statedBitsPerSecond() {
    return statedBitsPerSecond;
  }

  @Override
  public Transit transit() {
    return meter.take(
        tracks.stream().mapToLong(IncomingTrack::packets).sum(),
        tracks.stream().mapToLong(IncomingTrack::lostPackets).sum());
  }

  @Override
  public boolean hasEnded() {
    return announced || tracks.stream().allMatch(IncomingTrack::hasEnded);
  }

  @Override
  public boolean hasLostPackets() {
    return tracks.stream().anyMatch(track -> track.lostPackets() > 0);
  }

  @Override
  public boolean drain(Claim claim) {
    boolean whole = true;
    for (IncomingTrack track : tracks) {
      whole &= track.drain(claim);
    }
    return whole;
  }

  @Override
  public void close(Runnable done) {
    if (!closing) {
      closing = true;
      whenGone = done;
      tracks.forEach(IncomingTrack::close);
      // A SETUP that is on its way makes a session, which a recorder would keep until its time-out.
      Async.then(settingUp, loop, answer -> tearDown(), failure -> tearDown());
      Async.later(loop, TEARDOWN_MILLIS, this::hangUp);
    }
  }

  private void tearDown() {
    if (session == null) {
      hangUp();
    } else {
      Async.then(
          ask("TEARDOWN", requireNonNull(controls).aggregate(), new Headers()),
          loop,
          answer -> hangUp(),
          failure -> hangUp());
    }
  }

  private void hangUp() {
    if (connection != null) {
      Channels.close(connection.channel());
    }
    whenGone.run();
    whenGone = () -> {};
  }

  private void connected(ChannelPipeline pipeline) {
    connection =
        new OriginConnection(
            pipeline.channel(),
            upstream.credentials(),
            meter,
            new OriginConnection.Listener() {
              @Override
              public void announced() {
                announced = true;
                if (listener != null) {
                  listener.trackEnded();
                }
              }

              @Override
              public void closed(Refusal cause) {
                if (!closing && listener != null) {
                  listener.lost(cause);
                }
              }
            });
    pipeline.addLast(
        meter,
        new RtspDecoder(
            (channel, packet) -> tracks.forEach(track -> track.interleaved(channel, packet))),
        connection);
    if (closing) {
      hangUp();
    }
  }

  private Sdp described(Response answer) throws Refusal {
    Sdp sdp = Sdp.parse(answer.body());
    controls = ControlUrls.of(url, answer.headers(), sdp);
    statedBitsPerSecond = StatedRate.of(answer.body());
    return sdp;
  }

  private CompletableFuture<Response> setUp(String trackUrl, Listener media) {
    Channel channel = requireNonNull(connection).channel();
    boolean overUdp = upstream.transport() == Upstream.Transport.UDP;
    IncomingTrack track = new IncomingTrack(tracks.size(), channel, overUdp, media);
    tracks.add(track);
    CompletableFuture<?> sockets =
        overUdp && channel.isActive()
            ? UdpPair.open(
                    dialer.datagrams(),
                    channel,
                    (control, bytes) -> {
                      meter.count(bytes);
                      track.received(control, bytes);
                    })
                .thenAccept(pair -> adopt(track, pair))
            : CompletableFuture.completedFuture(true);
    return sockets
        .thenCompose(
            open -> require("SETUP", trackUrl, new Headers().add("Transport", track.request())))
        .thenApply(
            answer -> {
              if (session == null) {
                session = answer.headers().first("Session").map(Session::parse).orElse(null);
              }
              Transport.parse(answer.headers().first("Transport").orElse("")).stream()
                  .findFirst()
                  .ifPresent(track::agreed);
              return answer;
            });
  }

  private void adopt(IncomingTrack track, UdpPair pair) {
    track.use(pair);
    if (closing) {
      track.close();
    }
  }

  private Claim playing(@Nullable MediaTime from, ControlUrls urls, Response answer) {
    Async.later(loop, REPORT_MILLIS, this::report);
    Async.later(loop, keepAliveMillis(), this::keepAlive);
    Map<Integer, RtpInfo> info =
        urls.assign(RtpInfo.parse(String.join(",", answer.headers().all("RTP-Info"))));
    MediaTime stated =
        answer.headers().first("Range").flatMap(Range::parse).map(Range::start).orElse(null);
    return from == null ? new Claim(MediaTime.ZERO, null, info) : new Claim(from, stated, info);
  }

  private void report() {
    if (!closing) {
      tracks.forEach(IncomingTrack::report);
      Async.later(loop, REPORT_MILLIS, this::report);
    }
  }

  private long keepAliveMillis() {
    return (session == null ? Session.DEFAULT_TIMEOUT_SECONDS : session.timeoutSeconds())
        * 1000L
        / 3;
  }

  /** A refused keep-alive is not fatal: the other method is tried next. */
  private void keepAlive() {
    if (!closing) {
      Runnable change =
          () -> keepAliveMethod = keepAliveMethod.equals("OPTIONS") ? "GET_PARAMETER" : "OPTIONS";
      Async.then(
          ask(keepAliveMethod, requireNonNull(controls).aggregate(), new Headers()),
          loop,
          answer -> {
            if (!answer.succeeded()) {
              change.run();
            }
          },
          failure -> change.run());
      Async.later(loop, keepAliveMillis(), this::keepAlive);
    }
  }

  private CompletableFuture<Response> ask(String method, String target, Headers headers) {
    if (session != null) {
      headers.add("Session", session.id());
    }
    return requireNonNull(connection).ask(method, target, headers.addAll(identity));
  }

  private CompletableFuture<Response> require(String method, String target, Headers headers) {
    if (closing) {
      return CompletableFuture.failedFuture(new Refusal(503, "the fill was stopped"));
    }
    return ask(method, target, headers)
        .thenCompose(
            answer ->
                answer.succeeded()
                    ? CompletableFuture.completedFuture(answer)
                    : CompletableFuture.failedFuture(refusal(method, answer)));
  }

  /** A status that is about the title passes to the viewer; the rest are the gateway's trouble. */
  private Refusal refusal(String method, Response answer) {
    String cause = "the origin answered " + method + " with " + answer.statusText();
    return switch (answer.status()) {
      case 403, 404, 453, 457, 503 -> new Refusal(answer.status(), cause);
      case 401 ->
          new Refusal(
              502,
              cause
                  + (upstream.credentials() == null
                      ? ": it wants a user name and a password"
                      : ": it does not accept the registered user name and password"));
      default -> new Refusal(502, cause);
    };
  }
}
