package org.lamina.adapter.engine;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.HlsRequest;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.adapter.api.PeerCommands;
import org.lamina.adapter.api.RangeSupport;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.delivery.hls.HlsRequests;
import org.lamina.adapter.delivery.hls.HlsViewings;
import org.lamina.adapter.delivery.peer.PeerAcceptor;
import org.lamina.adapter.delivery.rtsp.session.RtspPort;
import org.lamina.adapter.delivery.rtsp.session.Viewings;
import org.lamina.adapter.lookup.TitlePaths;
import org.lamina.adapter.lookup.TitleResolver;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.reader.BlockOpener;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.SourceProvider;
import org.lamina.adapter.source.Sources;
import org.lamina.adapter.source.fill.Fills;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.OriginTls;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.adapter.source.peer.PeerConnections;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.OpenBlocks;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.adapter.store.SegmentLister;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** The running adapter. */
public final class Engine implements MediaCommands, AutoCloseable {
  private static final int LOOPS = Math.min(4, Runtime.getRuntime().availableProcessors());
  private static final int SWEEP_MILLIS = 20_000;

  private final SegmentFolder folder;
  private final SegmentLister segmentLister;
  private final OpenBlocks openBlocks;
  private final Network network;

  /**
   * The pools are separate, so that no slow write, name server or peer holds up a cached viewing.
   */
  private final Workers forViewings;

  private final Workers forEndings;
  private final Workers forFills;
  private final Workers forNames;
  private final Workers forPeers;
  private final TokenPaths tokens = new TokenPaths();
  private final Sources sources;
  private final OriginRegistry origins = new OriginRegistry();
  private final PeerConnections peers;
  private final Fills fills;
  private final BlockReaders readers;
  private final Viewings viewings;
  private final TitleResolver titles;
  private final HlsViewings hlsViewings;
  private final HlsRequests hlsRequests;
  private final RtspPort port;

  /**
   * Starts everything or nothing.
   *
   * @param threads runs tasks that last until {@link #close}, each on a thread of its own
   */
  public Engine(EngineSettings settings, Executor threads, Listeners listeners) throws IOException {
    folder = new SegmentFolder(settings.cacheDirectory());
    openBlocks = new OpenBlocks(folder);
    network = new Network(LOOPS, (LOOPS + 1) / 2, threads, settings.udpOffload());
    forViewings = new Workers(6, threads);
    forEndings = new Workers(2, threads);
    forFills = new Workers(4, threads);
    forNames = new Workers(2, threads);
    forPeers = new Workers(4, threads);

    segmentLister = new SegmentLister(folder, forFills);
    var dialer = new Dialer(network, forNames, new OriginTls(settings.trusted()));
    var peerTls = new PeerTls(forPeers);
    peers = new PeerConnections(network, dialer, peerTls, forPeers, folder, listeners.peers());
    var via = new ViaHeader(peers::passFor);
    var memory =
        new FillMemory(
            settings.cacheDirectory(), FillMemory.heapBytes(), FillMemory.DISK_BYTES, forFills);
    sources =
        new Sources(
            new SourceProvider.Context(
                network,
                dialer,
                origins,
                tokens,
                via,
                peers,
                threads,
                forViewings,
                folder,
                memory,
                settings.trusted(),
                listeners.fills()));
    fills = new Fills(network, sources, forFills, folder, listeners.fills(), memory);
    BlockReaders.Timer timer = (millis, task) -> Async.later(network.nextLoop(), millis, task);
    readers =
        new BlockReaders(
            listeners.reads(),
            new BlockOpener(openBlocks, fills::await, peers.fetched(), listeners.reads()),
            timer);
    viewings =
        new Viewings(forViewings, forEndings, listeners.viewings(), readers, fills::cachingOf);
    titles =
        new TitleResolver(
            network, sources, origins, tokens, forViewings, listeners.lookups(), peers);
    hlsViewings =
        new HlsViewings(
            forViewings,
            forEndings,
            new HlsViewings.Beans(listeners.viewings(), listeners.reads(), titles),
            readers,
            timer,
            viewings::pool);
    hlsRequests = new HlsRequests(titles, origins, hlsViewings);
    try {
      port =
          new RtspPort(
              settings.address(),
              network,
              titles,
              origins,
              via,
              new PeerAcceptor(peers, peerTls, forPeers, folder, listeners.peers()),
              viewings,
              settings.groups());
      TlsPort tls = settings.tls();
      if (tls != null) {
        port.listen(tls.address(), tls.context());
      }
    } catch (IOException | RuntimeException failure) {
      Stream.of(forViewings, forEndings, forFills, forNames, forPeers).forEach(Workers::close);
      sources.close();
      network.close();
      throw failure;
    }
    sweep();
  }

  /** Where viewers connect. */
  public InetSocketAddress address() {
    return port.address();
  }

  @Override
  public void admitViewers() {
    port.admit();
    hlsRequests.admit();
  }

  @Override
  public void useOrigins(Map<String, Upstream> origins) {
    this.origins.use(origins);
  }

  @Override
  public void offerTokens(TitleName title, String path) {
    tokens.offered(title, path);
  }

  @Override
  public Description describe(Upstream upstream, String path) throws Refusal {
    return await(titles.describe(upstream, path));
  }

  @Override
  public CompletableFuture<Title> resolve(TitleName name, String path, Lookup.Ask ask) {
    return titles.resolve(name, path, ask);
  }

  @Override
  public RangeSupport examine(Upstream upstream, String path) throws Refusal {
    TitlePaths.requireInsideOrigin(path);
    return await(sources.of(upstream).examine(upstream, path));
  }

  @Override
  public void ping(Upstream upstream) throws Refusal {
    await(sources.of(upstream).ping(upstream));
  }

  @Override
  public void startFill(FillOrder order) {
    fills.start(order);
  }

  @Override
  public void stopFill(long fill) {
    fills.stop(fill);
  }

  @Override
  public void store(long fill, Block block, List<Integer> layers) throws IOException {
    fills.store(fill, block, layers);
  }

  @Override
  public void drop(List<SegmentId> segments) {
    for (SegmentId segment : segments) {
      folder.delete(segment);
      openBlocks.invalidate(segment.block());
    }
  }

  @Override
  public Map<SegmentId, Long> inventory() throws IOException {
    return segmentLister.take();
  }

  @Override
  public Block inspect(SegmentId segment) throws IOException {
    return folder.inspect(segment);
  }

  @Override
  public Map<UUID, DeliveryStats> deliveries() {
    Map<UUID, DeliveryStats> all = new HashMap<>(viewings.deliveries());
    all.putAll(hlsViewings.deliveries());
    return all;
  }

  @Override
  public void wake(UUID viewing) {
    readers.wake(viewing);
    titles.wake(viewing);
  }

  @Override
  public CompletableFuture<HlsReply> hls(HlsRequest request) {
    return hlsRequests.answer(request);
  }

  @Override
  public void endViewing(UUID viewing, String cause) {
    viewings.cutOff(viewing, cause);
    hlsViewings.cutOff(viewing, cause);
  }

  @Override
  public PeerCommands peers() {
    return peers;
  }

  /** Ends the viewings and the fills, lets the beans hear of it, and gives the threads back. */
  @Override
  public void close() {
    port.close();
    viewings.endAll("the node stopped");
    hlsViewings.endAll("the node stopped");
    forViewings.close();
    forEndings.close();
    peers.close();
    forPeers.close();
    fills.stopAll();
    sources.close();
    forFills.close();
    forNames.close();
    network.close();
    openBlocks.clear();
  }

  private static <T> T await(CompletableFuture<T> answer) throws Refusal {
    try {
      return answer.orTimeout(1, TimeUnit.MINUTES).join();
    } catch (CompletionException failure) {
      throw Async.refusal(failure);
    }
  }

  private void sweep() {
    forFills.execute(openBlocks::sweep);
    Async.later(network.nextLoop(), SWEEP_MILLIS, this::sweep);
  }
}
