package org.lamina.adapter.source.rtsp.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.OriginDecoder;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.SessionHeader;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.title.Caching;

/**
 * One RTSP session with an origin, on a connection of its own: the order of its steps, from
 * DESCRIBE to TEARDOWN, and the reports and keep-alives between them.
 */
public final class OriginSession implements MediaSession {
  private static final int REPORT_MILLIS = 4000;
  private static final int TEARDOWN_MILLIS = 1000;

  /**
   * What the answer to DESCRIBE has said.
   *
   * @param stated the description before its clock rates were put right
   */
  private record Presentation(Sdp sdp, Sdp stated, ControlUrls urls, long bitsPerSecond) {}

  private final EventLoop loop;
  private final TitleLocator locator;
  private final SessionRequests requests;
  private final IncomingTracks tracks;
  private final SessionMeter meter = new SessionMeter();
  private final Set<URI> withoutOptions;
  private final KeepAlive keepAlive = new KeepAlive();
  private final CompletableFuture<Boolean> gone = new CompletableFuture<>();
  private CompletableFuture<?> settingUp = completedFuture(true);
  private @Nullable Presentation presentation;
  private @Nullable Listener listener;
  private @Nullable Instant epoch;
  private @Nullable Instant end;
  private double speed = 1;
  private boolean announced;

  OriginSession(
      OriginConnector connector,
      TitleLocator locator,
      ViaHeader via,
      List<String> hops,
      Set<URI> withoutOptions) {
    this.locator = locator;
    this.withoutOptions = withoutOptions;
    loop = connector.loop();
    requests = new SessionRequests(connector, locator, via, hops, meter);
    tracks = new IncomingTracks(connector.dialer(), requests, meter);
  }

  public EventLoop loop() {
    return loop;
  }

  public boolean isConnected() {
    return requests.isConnected();
  }

  /** Has positions asked for as clock times, counted from an instant. */
  public void goByTheClock(Instant zero, @Nullable Instant last) {
    epoch = zero;
    end = last;
  }

  @Override
  public void hurry(int times) {
    speed = times;
  }

  @Override
  public double speed() {
    return speed;
  }

  @Override
  public CompletableFuture<Sdp> describe() {
    if (presentation != null) {
      return completedFuture(presentation.sdp());
    }
    return new Handshake(requests, new ConnectionEvents(), locator, keepAlive, withoutOptions)
        .run()
        .thenCompose(answer -> Async.begin(Runnable::run, () -> described(answer)));
  }

  private CompletableFuture<Sdp> described(Response answer) throws Refusal {
    if (!answer.succeeded()) {
      if (!locator.advance(answer)) {
        throw locator.refusal("DESCRIBE", answer);
      }
      requests.leaveServer();
      return describe();
    }
    Sdp sdp = locator.read(answer, Instant.now());
    presentation =
        new Presentation(
            sdp,
            Sdp.parse(answer.body()),
            ControlUrls.of(locator.url(), answer.headers(), sdp),
            StatedRate.of(answer.body()));
    return requests.accept("DESCRIBE", answer).thenApply(accepted -> sdp);
  }

  @Override
  public CompletableFuture<PlayClaim> play(@Nullable MediaTime from, Listener media) {
    Presentation title = requireNonNull(presentation);
    var clocks = new StandardClocks(title.stated(), loop, media);
    var position = new Positioning(from, epoch, end, locator.window());
    listener = clocks;
    requests.askForReplay(title.sdp().onvif() && epoch != null);
    settingUp = tracks.setUp(title.sdp().tracks(), title.urls(), speed != 1, clocks);
    return settingUp
        .thenCompose(all -> askToPlay(position.range().addAll(pace())))
        .exceptionallyCompose(
            refused ->
                position.isWindowsStart() && !settingUp.isCompletedExceptionally()
                    ? askToPlay(Positioning.fromTheStartOr(null))
                    : failedFuture(refused))
        .thenCompose(
            answer ->
                clocks
                    .standard(playing(title.urls(), answer))
                    .thenApply(info -> position.claim(answer.headers(), info)));
  }

  /**
   * Completes if the origin agrees to play. It is first asked with no range, which would move every
   * session of an origin that has one reader for a title.
   */
  public CompletableFuture<?> tryToPlay(Listener media) {
    Presentation title = requireNonNull(presentation);
    requests.askForReplay(title.sdp().onvif() && epoch != null);
    settingUp = tracks.setUp(title.sdp().tracks(), title.urls(), false, media);
    return settingUp.thenCompose(
        all -> askToPlay(new Headers()).exceptionallyCompose(this::askForTheStart));
  }

  /** An origin that hangs up after its refusal must not be taken for one that is down. */
  private CompletableFuture<Response> askForTheStart(Throwable refusal) {
    return askToPlay(new Positioning(MediaTime.ZERO, epoch, end, locator.window()).range())
        .exceptionallyCompose(
            again -> failedFuture(Async.refusal(again).kind().isOutage() ? refusal : again));
  }

  /** Sets who hears whether the origin has played the title's path, or has refused its token. */
  public void whenJudged(BiConsumer<String, Boolean> listener) {
    requests.whenJudged(listener);
  }

  private CompletableFuture<Response> askToPlay(Headers headers) {
    return requests
        .attempt("PLAY", url(), headers)
        .thenCompose(answer -> requests.accept("PLAY", answer));
  }

  private Headers pace() {
    if (speed == 1) {
      return new Headers();
    }
    return requests.isReplay()
        ? new Headers().add("Rate-Control", "no")
        : new Headers().add("Speed", speed);
  }

  private Map<Integer, RtpInfo> playing(ControlUrls urls, Response answer) {
    SessionHeader session = requests.session();
    long timeoutSeconds =
        session == null ? SessionHeader.DEFAULT_TIMEOUT_SECONDS : session.timeoutSeconds();
    every(REPORT_MILLIS, tracks::report);
    every(timeoutSeconds * 1000 / 3, () -> Async.then(answers(), loop, alive -> {}, never -> {}));
    speed = answer.headers().decimal("Speed").orElse(speed);
    return urls.assign(RtpInfo.parse(String.join(",", answer.headers().all("RTP-Info"))));
  }

  /** Repeats a task until the session closes. */
  private void every(long millis, Runnable task) {
    Async.later(
        loop,
        millis,
        () -> {
          if (!requests.isClosing()) {
            task.run();
            every(millis, task);
          }
        });
  }

  /** Any answer to a keep-alive will do, but that the origin no longer knows the session. */
  @Override
  public CompletableFuture<Boolean> answers() {
    return requests
        .ask(keepAlive.method(), url(), new Headers())
        .handle(
            (answer, failure) -> {
              keepAlive.answered(failure == null ? answer.status() : 0);
              return failure == null && answer.status() != 454;
            });
  }

  @Override
  public void hold(boolean held) {
    requests.hold(held);
  }

  @Override
  public long statedBitsPerSecond() {
    return requireNonNull(presentation).bitsPerSecond();
  }

  @Override
  public Caching caching() {
    return requests.caching();
  }

  @Override
  public FillTraffic takeTraffic() {
    return meter.take(tracks.packets(), tracks.lostPackets());
  }

  @Override
  public boolean isLossy() {
    return tracks.transport().isDatagrams();
  }

  @Override
  public boolean hasEnded() {
    return announced || tracks.haveEnded();
  }

  @Override
  public boolean hasLostPackets() {
    return tracks.lostPackets() > 0;
  }

  @Override
  public boolean drain(PlayClaim claim) {
    return tracks.drain(claim);
  }

  @Override
  public void close(Runnable done) {
    Async.then(gone, Runnable::run, yes -> done.run(), never -> {});
    if (!requests.isClosing()) {
      requests.beginClosing();
      hold(false);
      tracks.close();
      // A SETUP that is on its way makes a session, which a recorder would keep until its timeout.
      Async.then(settingUp, loop, answer -> tearDown(), failure -> tearDown());
      Async.later(loop, TEARDOWN_MILLIS, this::hangUp);
    }
  }

  private void tearDown() {
    if (requests.session() == null) {
      hangUp();
    } else {
      Async.then(
          requests.ask("TEARDOWN", url(), new Headers()),
          loop,
          answer -> hangUp(),
          failure -> hangUp());
    }
  }

  private void hangUp() {
    requests.hangUp();
    gone.complete(true);
  }

  /** For the requests that are about all tracks. */
  private String url() {
    return requireNonNull(presentation).urls().aggregate();
  }

  private final class ConnectionEvents implements OriginConnection.Listener {
    @Override
    public OriginDecoder newDecoder() {
      return new OriginDecoder(tracks::uses, tracks::interleaved);
    }

    @Override
    public long packets() {
      return tracks.packets();
    }

    @Override
    public void announced() {
      announced = true;
      if (listener != null) {
        listener.trackEnded();
      }
    }

    @Override
    public void closed(Channel connection, Refusal cause) {
      if (!requests.isClosing() && listener != null && requests.isOn(connection)) {
        listener.lost(cause);
      }
    }
  }
}
