package org.lamina.adapter.source.rtsp;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.SourceProvider;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.adapter.source.rtsp.client.OriginClient;
import org.lamina.adapter.source.rtsp.client.OriginSession;
import org.lamina.adapter.source.rtsp.client.UrlWindow;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** Describes and fetches titles at RTSP origins. */
final class RtspSource implements Source {
  private final Network network;
  private final OriginClient client;
  private final TokenPaths tokens;
  private final FillMemory memory;
  private final FootageCheck footage;
  private final DescribedSessions described = new DescribedSessions();
  private final KnownQuirks quirks = new KnownQuirks();

  RtspSource(SourceProvider.Context node) {
    network = node.network();
    client = new OriginClient(node.dialer(), node.origins(), node.via(), node.parents());
    tokens = node.tokens();
    memory = node.memory();
    footage = new FootageCheck(node.folder(), node.workers());
  }

  @Override
  public CompletableFuture<DescribedTitle> describe(
      Upstream upstream, String path, List<String> hops) {
    EventLoop loop = network.nextLoop();
    Supplier<OriginSession> sessions = () -> client.session(loop, upstream, List.of(path), hops);
    OriginSession session = sessions.get();
    CompletableFuture<DescribedTitle> answer = new CompletableFuture<>();
    Async.then(
        Async.begin(loop, session::describe),
        loop,
        sdp -> answer.complete(openTitle(sdp, upstream, session, sessions)),
        refusal -> session.close(() -> answer.completeExceptionally(refusal)));
    return answer;
  }

  @Override
  public CompletableFuture<?> ping(Upstream upstream) {
    return client.ping(network.nextLoop(), upstream);
  }

  @Override
  public Optional<EventLoop> loopFor(FillOrder order) {
    return described.loopOf(order);
  }

  @Override
  public Transfer fetch(FillOrder order, Tracks tracks, EventLoop loop, FillSink sink) {
    Function<Duration, MediaSession> opener =
        later -> {
          OriginSession session =
              client.session(loop, order.upstream(), paths(order, later), List.of());
          return aim(later.isZero() ? noteVerdicts(session, order) : session, order, tracks);
        };
    int speed =
        order.upstream().transport().isDatagrams() ? 1 : order.upstream().dialect().fillSpeed();
    MediaSession first =
        described
            .take(order, loop)
            .<MediaSession>map(open -> aim(noteVerdicts(open, order), order, tracks))
            .orElseGet(() -> opener.apply(Duration.ZERO));
    return new RtspTransfer(
        order,
        tracks,
        loop,
        new FillSessions(first, opener, speed, tracks, memory, loop),
        quirks,
        sink);
  }

  private OriginSession noteVerdicts(OriginSession session, FillOrder order) {
    TitleName name = order.title().name();
    session.whenJudged(
        (path, accepted) -> {
          if (accepted) {
            tokens.accepted(order.upstream(), name, path);
          } else {
            tokens.refused(name, path);
          }
        });
    return session;
  }

  /** The title's paths with their tokens, and with the start time in each moved by so much. */
  private List<String> paths(FillOrder order, Duration later) {
    return tokens.pathsOf(order.title().name()).stream()
        .map(path -> later.isZero() ? path : UrlWindow.startingLater(path, later))
        .toList();
  }

  /** A recording is asked for by the times that the node knows it by, even if it has moved on. */
  private static OriginSession aim(OriginSession session, FillOrder order, Tracks tracks) {
    RecordedSpans spans = tracks.spans();
    if (spans != null) {
      session.goByTheClock(spans.epoch(), spans.end());
    } else if (order.isReplay()) {
      session.goByTheClock(Instant.EPOCH, null);
    }
    return session;
  }

  /** A title with the session that has described it. */
  private DescribedTitle openTitle(
      Sdp sdp, Upstream upstream, OriginSession session, Supplier<OriginSession> more) {
    return new DescribedTitle() {
      @Override
      public Description description() {
        return sdp.description();
      }

      @Override
      public void release(Runnable then) {
        session.loop().execute(() -> session.close(then));
      }

      @Override
      public CompletableFuture<Boolean> checkAccess(Supplier<CompletableFuture<Boolean>> free) {
        return upstream.dialect().describeChecksTokens()
            ? DescribedTitle.super.checkAccess(free)
            : TokenTrial.run(session, sdp.spans(), free.get());
      }

      @Override
      public void keepForFill(TitleName name) {
        described.keep(name, upstream, session);
      }

      @Override
      public CompletableFuture<Optional<String>> findChange(Title cached, Lookup.Samples samples) {
        return footage.findChange(cached, samples, session, more);
      }
    };
  }
}
