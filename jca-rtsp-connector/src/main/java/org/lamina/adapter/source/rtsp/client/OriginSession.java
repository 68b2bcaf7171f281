package org.lamina.adapter.source.rtsp.client;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoop;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.ExpiryHeaders;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.OriginDecoder;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.SessionHeader;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.title.Caching;

/** One RTSP session with an origin, from DESCRIBE to TEARDOWN, on a connection of its own. */
public final class OriginSession implements MediaSession {
  private static final int REPORT_MILLIS = 4000;
  private static final int TEARDOWN_MILLIS = 1000;

  private final Dialer dialer;
  private final Set<URI> withoutOptions;
  private final EventLoop loop;
  private final TitleLocator approach;
  private final List<String> hops;
  private final KeepAlive keepAlive = new KeepAlive();
  private final List<IncomingTrack> tracks = new ArrayList<>();
  private final SequenceNumbering numbering = new SequenceNumbering();
  private final SessionMeter meter = new SessionMeter();
  private CompletableFuture<?> settingUp = CompletableFuture.completedFuture(true);
  private final CompletableFuture<Boolean> gone = new CompletableFuture<>();
  private @Nullable Listener listener;
  private @Nullable OriginConnection connection;
  private @Nullable Sdp description;

  /** The description before its clock rates were put right. */
  private @Nullable Sdp stated;

  private @Nullable ControlUrls controls;
  private @Nullable SessionHeader session;

  /** The transport that is used because the origin refuses the registered one. */
  private Upstream.@Nullable Transport fallback;

  private @Nullable Instant epoch;
  private @Nullable Instant end;
  private boolean onvif;
  private boolean replay;
  private double speed = 1;
  private long statedBitsPerSecond;
  private Caching caching = Caching.UNRESTRICTED;
  private boolean announced;
  private boolean closing;

  OriginSession(
      Dialer dialer,
      Set<URI> withoutOptions,
      EventLoop loop,
      Upstream upstream,
      List<String> paths,
      List<String> hops) {
    this.dialer = dialer;
    this.withoutOptions = withoutOptions;
    this.loop = loop;
    this.hops = hops;
    approach = new TitleLocator(dialer.registry(), upstream, paths);
  }

  public EventLoop loop() {
    return loop;
  }

  public boolean isConnected() {
    return connection != null && connection.channel().isActive();
  }

  /** Has positions asked for as clock times, counted from an instant. */
  public void goByTheClock(Instant zero, @Nullable Instant last) {
    epoch = zero;
    end = last;
  }

  /** Has PLAY ask for so many times real time, or an ONVIF origin for no pacing at all. */
  void hurry(int times) {
    speed = times;
  }

  /** As the origin has answered it, or else as it was asked for. */
  double speed() {
    return speed;
  }

  @Override
  public CompletableFuture<Sdp> describe() {
    if (description != null) {
      return CompletableFuture.completedFuture(description);
    }
    connection = null; // Another server is not shown the answer to this one's challenge.
    Handshake.Steps steps =
        new Handshake.Steps() {
          @Override
          public CompletableFuture<OriginConnection> connect() {
            return OriginSession.this.connect();
          }

          @Override
          public CompletableFuture<Response> ask(String method, Headers headers) {
            return attempt(method, approach.url(), headers);
          }
        };
    return new Handshake(steps, keepAlive, approach.upstream().url(), withoutOptions)
        .run()
        .thenCompose(answer -> Async.begin(Runnable::run, () -> described(answer)));
  }

  private CompletableFuture<OriginConnection> connect() {
    if (closing) {
      return stopped();
    }
    URI server = approach.upstream().url();
    return (approach.upstream().transport() == Upstream.Transport.HTTP
            ? OriginTunnel.open(dialer, loop, server, approach.url(), this::connected)
            : dialer.dial(loop, server, this::connected))
        .thenApply(channel -> requireNonNull(connection));
  }

  private static <T> CompletableFuture<T> stopped() {
    return CompletableFuture.failedFuture(
        new Refusal(Refusal.Kind.UNAVAILABLE, "the fill was stopped"));
  }

  @Override
  public CompletableFuture<PlayClaim> play(@Nullable MediaTime from, Listener media) {
    var clocks = new StandardClocks(requireNonNull(stated), loop, media);
    listener = clocks;
    replay = onvif && epoch != null;
    ControlUrls urls = requireNonNull(controls);
    CompletableFuture<?> ready = CompletableFuture.completedFuture(true);
    for (int i = 0; i < urls.tracks().size(); i++) {
      ready = ready.thenCompose(before -> setUp(urls, clocks));
    }
    settingUp = ready;
    var position = new Positioning(from, epoch, end, approach.window());
    return ready
        .thenCompose(all -> require("PLAY", urls.aggregate(), position.range().addAll(pace())))
        .exceptionallyCompose(
            refused ->
                position.isWindowsStart() && !settingUp.isCompletedExceptionally()
                    ? require("PLAY", urls.aggregate(), Positioning.fromTheStartOr(null))
                    : CompletableFuture.failedFuture(refused))
        .thenCompose(
            answer ->
                clocks
                    .standard(playing(urls, answer))
                    .thenApply(info -> position.claim(answer.headers(), info)));
  }

  private Headers pace() {
    if (speed == 1) {
      return new Headers();
    }
    return replay ? new Headers().add("Rate-Control", "no") : new Headers().add("Speed", speed);
  }

  @Override
  public void hold(boolean held) {
    if (connection != null) {
      connection.channel().config().setAutoRead(!held);
    }
  }

  @Override
  public long statedBitsPerSecond() {
    return statedBitsPerSecond;
  }

  @Override
  public Caching caching() {
    return caching;
  }

  @Override
  public FillTraffic transit() {
    return meter.take(packets(), tracks.stream().mapToLong(IncomingTrack::lostPackets).sum());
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
  public boolean drain(PlayClaim claim) {
    boolean whole = true;
    for (IncomingTrack track : tracks) {
      whole &= track.drain(claim);
    }
    return whole;
  }

  @Override
  public void close(Runnable done) {
    Async.then(gone, Runnable::run, yes -> done.run(), never -> {});
    if (!closing) {
      closing = true;
      hold(false);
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
    gone.complete(true);
  }

  private void connected(ChannelPipeline pipeline) {
    OriginConnection earlier = connection;
    connection =
        new OriginConnection(
            pipeline.channel(),
            approach.upstream().credentials(),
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
              public long packets() {
                return OriginSession.this.packets();
              }

              @Override
              public void closed(Refusal cause) {
                if (!closing && listener != null && isOn(pipeline.channel())) {
                  listener.lost(cause);
                }
              }
            });
    if (earlier != null) {
      connection.signAs(earlier);
    }
    pipeline.addLast(
        meter,
        new OriginDecoder(
            this::uses,
            (channel, packet) -> tracks.forEach(track -> track.interleaved(channel, packet))),
        connection);
    if (closing) {
      hangUp();
    }
  }

  private boolean uses(int channel) {
    for (IncomingTrack track : tracks) {
      if (track.uses(channel)) {
        return true;
      }
    }
    return false;
  }

  private long packets() {
    return tracks.stream().mapToLong(IncomingTrack::packets).sum();
  }

  private boolean isOn(Channel channel) {
    return connection != null && connection.channel().equals(channel);
  }

  private CompletableFuture<Sdp> described(Response answer) throws Refusal {
    if (!answer.succeeded()) {
      if (!approach.advance(answer)) {
        throw approach.refusal("DESCRIBE", answer);
      }
      Channels.close(requireNonNull(connection).channel());
      return describe();
    }
    Sdp sdp = approach.read(answer, Instant.now());
    controls = ControlUrls.of(approach.url(), answer.headers(), sdp);
    statedBitsPerSecond = StatedRate.of(answer.body());
    onvif = sdp.onvif();
    stated = Sdp.parse(answer.body());
    description = sdp;
    caching = sdp.validity().caching();
    return CompletableFuture.completedFuture(sdp);
  }

  /** Sets the next track up. */
  private CompletableFuture<Boolean> setUp(ControlUrls urls, Listener media) {
    int index = tracks.size();
    Track described = requireNonNull(description).tracks().get(index);
    Channel channel = requireNonNull(connection).channel();
    IncomingTrack track =
        new IncomingTrack(index, described, numbering, channel, transport(), media);
    tracks.add(track);
    return track
        .open(dialer, meter)
        .thenCompose(
            wanted ->
                askSetUp(
                    urls.tracks().get(index),
                    urls.resolved(index, described.control()),
                    new Headers().add("Transport", wanted)))
        .thenCompose(
            answer -> {
              if (answer.status() == 461 && index == 0 && tryTheOtherTransport()) {
                tracks.remove(0).close();
                return setUp(urls, media);
              }
              return accepted("SETUP", answer).thenCompose(agreed -> agree(track, agreed));
            });
  }

  private CompletableFuture<Boolean> agree(IncomingTrack track, Response answer) {
    if (session == null) {
      session = answer.headers().first("Session").map(SessionHeader::parse).orElse(null);
    }
    return track
        .agreed(answer.headers().first("Transport").orElse(""), dialer, meter)
        .thenApply(open -> true);
  }

  /**
   * Players try both TCP and UDP. Datagrams would leave TLS's protection, and be lost in a fast
   * session.
   */
  private boolean tryTheOtherTransport() {
    Upstream upstream = approach.upstream();
    if (fallback != null || speed != 1 || isEncrypted()) {
      return false;
    }
    fallback =
        switch (upstream.transport()) {
          case TCP -> Upstream.Transport.UDP;
          case UDP -> Upstream.Transport.TCP;
          case HTTP, MULTICAST -> null;
        };
    return fallback != null;
  }

  private Upstream.Transport transport() {
    Upstream.Transport wanted = fallback == null ? approach.upstream().transport() : fallback;
    return wanted.isDatagrams() && isEncrypted() ? Upstream.Transport.TCP : wanted;
  }

  /** At an {@code rtsps} origin, or at one that is a peer. */
  private boolean isEncrypted() {
    return connection != null && connection.isEncrypted();
  }

  @Override
  public boolean isLossy() {
    return transport().isDatagrams();
  }

  /**
   * @param other tried if the origin does not know the track by the first URL
   */
  private CompletableFuture<Response> askSetUp(
      String url, Optional<String> other, Headers headers) {
    return attempt("SETUP", url, headers)
        .thenCompose(
            answer ->
                other.isPresent() && (answer.status() == 400 || answer.status() == 404)
                    ? attempt("SETUP", other.get(), headers)
                    : CompletableFuture.completedFuture(answer));
  }

  private Map<Integer, RtpInfo> playing(ControlUrls urls, Response answer) {
    Async.later(loop, REPORT_MILLIS, this::report);
    Async.later(loop, keepAliveMillis(), this::keepAlive);
    speed = answer.headers().decimal("Speed").orElse(speed);
    return urls.assign(RtpInfo.parse(String.join(",", answer.headers().all("RTP-Info"))));
  }

  private void report() {
    if (!closing) {
      tracks.forEach(IncomingTrack::report);
      Async.later(loop, REPORT_MILLIS, this::report);
    }
  }

  private long keepAliveMillis() {
    return (session == null ? SessionHeader.DEFAULT_TIMEOUT_SECONDS : session.timeoutSeconds())
        * 1000L
        / 3;
  }

  private void keepAlive() {
    if (!closing) {
      Async.then(answers(), loop, alive -> {}, never -> {});
      Async.later(loop, keepAliveMillis(), this::keepAlive);
    }
  }

  /** Any answer to a keep-alive will do, but that the origin no longer knows the session. */
  @Override
  public CompletableFuture<Boolean> answers() {
    return ask(keepAlive.method(), requireNonNull(controls).aggregate(), new Headers())
        .handle(
            (answer, failure) -> {
              keepAlive.answered(failure == null ? answer.status() : 0);
              return failure == null && answer.status() != 454;
            });
  }

  private CompletableFuture<Response> ask(String method, String target, Headers own) {
    Headers headers = new Headers().addAll(own);
    if (session != null) {
      headers.add("Session", session.id());
    }
    return requireNonNull(connection)
        .ask(
            method,
            target,
            headers.addAll(
                dialer.passport().headers(approach.upstream().url(), hops, isEncrypted())));
  }

  /** An origin that names its tracks as ONVIF does may still not know its replay. */
  private CompletableFuture<Response> attempt(String method, String target, Headers headers) {
    if (closing) {
      return stopped();
    }
    if (!replay) {
      return ask(method, target, headers);
    }
    return ask(method, target, new Headers().addAll(headers).add("Require", "onvif-replay"))
        .thenCompose(
            answer -> {
              replay = answer.status() != 551;
              return replay
                  ? CompletableFuture.completedFuture(answer)
                  : attempt(method, target, headers);
            });
  }

  private CompletableFuture<Response> require(String method, String target, Headers headers) {
    return attempt(method, target, headers).thenCompose(answer -> accepted(method, answer));
  }

  private CompletableFuture<Response> accepted(String method, Response answer) {
    if (answer.succeeded()) {
      caching = caching.stricter(ExpiryHeaders.caching(answer.headers()));
    }
    return answer.succeeded()
        ? CompletableFuture.completedFuture(answer)
        : CompletableFuture.failedFuture(approach.refusal(method, answer));
  }
}
