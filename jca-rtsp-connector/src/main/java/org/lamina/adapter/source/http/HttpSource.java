package org.lamina.adapter.source.http;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.LinkPace;
import org.lamina.adapter.api.RangeSupport;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.SourceProvider;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.source.file.FileTransfer;
import org.lamina.adapter.source.file.Outlines;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.adapter.store.SparseBytes;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.frame.Tracks;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** Describes and fetches the media files of web servers. Safe on any thread, and no call waits. */
final class HttpSource implements Source {
  private static final int TRIM_MILLIS = 60_000;
  private static final int OUTLINE_MILLIS = 3000;

  /** A question about a file, which may wait for its server. */
  private interface Question<T> {
    T ask(FileAddress address) throws IOException;
  }

  private final OriginRegistry origins;
  private final TokenPaths tokens;
  private final ViaHeader via;
  private final Network network;
  private final Executor workers;
  private final FillListener beans;
  private final SegmentFolder segments;
  private final FillMemory memory;
  private final BlockingClients client;
  private final RemoteMovies movies;
  private final Outlines outlines = new Outlines();

  /** Borrows the origins' threads, since borrowing one waits until it runs. */
  private final Workers borrower;

  /** What a server can do is tried again once its origin has long been idle. */
  private final LoadingCache<Upstream, WebServer> servers;

  private volatile boolean closed;

  HttpSource(SourceProvider.Context node) {
    origins = node.origins();
    tokens = node.tokens();
    via = node.via();
    network = node.network();
    workers = node.workers();
    beans = node.links();
    segments = node.folder();
    memory = node.memory();
    client = new BlockingClients(node.trusted());
    movies = new RemoteMovies(memory);
    Workers starter = new Workers(1, node.threads());
    borrower = starter;
    Executor threads = task -> starter.execute(() -> node.threads().execute(task));
    servers =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterAccess(Duration.ofHours(1))
            .build(upstream -> new WebServer(upstream, threads));
    trimLater();
  }

  @Override
  public CompletableFuture<DescribedTitle> describe(
      Upstream upstream, String path, List<String> hops) {
    return describe(upstream, path, hops, null);
  }

  @Override
  public CompletableFuture<DescribedTitle> describeAgain(
      Upstream upstream, String path, List<String> hops, Description known) {
    return describe(upstream, path, hops, known);
  }

  @Override
  public CompletableFuture<RangeSupport> examine(Upstream upstream, String path) {
    return ask(
        upstream,
        path,
        List.of(),
        address -> {
          FileVersion version = new FileFinder(address, memory).examine();
          int ranges =
              version.ranges()
                  ? new RangeFetcher(address, version, new SparseBytes(memory, 0)).tryRanges()
                  : 0;
          return new RangeSupport(ranges, !version.validator().isEmpty(), version.size());
        });
  }

  @Override
  public Transfer fetch(FillOrder order, Tracks tracks, EventLoop loop, FillSink sink) {
    TitleName name = order.title().name();
    WebSession session =
        session(
            order.upstream(),
            List.of(),
            meter(name.origin(), order.id()),
            order.has(FillOrder.Trait.SECOND_SESSION));
    var address =
        new FileAddress(session, () -> tokens.pathsOf(name), path -> tokens.refused(name, path));
    var file =
        new RemoteFill(
            movies,
            new RemoteMovies.Key(order.upstream(), name.path()),
            address,
            order.title().description(),
            memory);
    return new FileTransfer(file, order, segments, loop, sink);
  }

  /** A viewer's start does not wait long for a thread, since all may be waiting for the origin. */
  @Override
  public CompletableFuture<List<BlockOutline>> outline(Upstream upstream, Title title) {
    var key = new RemoteMovies.Key(upstream, title.name().path());
    if (!movies.has(key, title.description())) {
      return CompletableFuture.completedFuture(List.of());
    }
    Executor threads = servers.get(upstream).workers()::executeFirst;
    return outlines
        .of(
            title.edition(),
            () -> Async.on(threads, () -> movies.outline(key, title.description())))
        .copy()
        .completeOnTimeout(List.of(), OUTLINE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** A reverse proxy answers 502 to 504 for the server behind it. */
  @Override
  public CompletableFuture<?> ping(Upstream upstream) {
    return ask(
        upstream,
        "",
        List.of(),
        address -> {
          try (FileResponse response = address.session().sendOnce("HEAD", "", Map.of())) {
            if (response.status() >= 502 && response.status() <= 504) {
              throw HttpFailures.of("HEAD", response.status());
            }
            return true;
          }
        });
  }

  @Override
  public void close() {
    closed = true;
    client.close();
    borrower.close();
    movies.clear();
  }

  private CompletableFuture<DescribedTitle> describe(
      Upstream upstream, String path, List<String> hops, @Nullable Description known) {
    var key = new RemoteMovies.Key(upstream, upstream.dialect().withoutTokens(path));
    return ask(
        upstream,
        path,
        hops,
        address -> {
          Description description = movies.describe(key, address, known);
          return () -> description;
        });
  }

  private <T> CompletableFuture<T> ask(
      Upstream upstream, String path, List<String> hops, Question<T> question) {
    LinkMeter meter =
        origins
            .nameOf(upstream)
            .map(name -> meter(name, null))
            .orElseGet(
                () -> new LinkMeter(any -> CompletableFuture.completedFuture(LinkPace.FREE)));
    WebSession session = session(upstream, hops, meter, true);
    FileAddress address = FileAddress.of(session, path);
    return Async.on(
        session.server().workers()::executeFirst,
        () -> {
          try {
            return question.ask(address);
          } catch (IOException failure) {
            throw HttpFailures.refusal(address, failure);
          } finally {
            meter.flush();
          }
        });
  }

  private WebSession session(
      Upstream upstream, List<String> hops, LinkMeter meter, boolean parallel) {
    String passed = via.headers(upstream.url(), hops, false).first(ViaHeader.VIA).orElseThrow();
    return new WebSession(client, servers.get(upstream), meter, passed, parallel);
  }

  /** The beans are called by the adapter's lasting workers, each of which has an endpoint. */
  private LinkMeter meter(String origin, @Nullable Long fill) {
    return new LinkMeter(bytes -> Async.on(workers, () -> beans.linkUsed(origin, fill, bytes)));
  }

  private void trimLater() {
    Async.later(
        network.nextLoop(),
        TRIM_MILLIS,
        () -> {
          if (!closed) {
            borrower.execute(movies::trim);
            trimLater();
          }
        });
  }
}
