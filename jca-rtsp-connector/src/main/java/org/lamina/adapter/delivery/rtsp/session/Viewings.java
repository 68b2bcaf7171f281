package org.lamina.adapter.delivery.rtsp.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewingListener;
import org.lamina.adapter.delivery.rtsp.congestion.FairShares;
import org.lamina.adapter.delivery.rtsp.pacing.Pacer;
import org.lamina.adapter.delivery.rtsp.transport.RateLimits;
import org.lamina.adapter.delivery.rtsp.transport.Route;
import org.lamina.adapter.delivery.rtsp.transport.UdpSockets;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Workers;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** All viewings of the node. Starts them, and tells the beans of each start and end. */
public final class Viewings {
  private final Workers workers;
  private final Executor endings;
  private final ViewingListener beans;
  private final BlockReaders readers;
  private final Function<UUID, Optional<Caching>> cachingOfEdition;
  private final Map<String, Viewing> bySession = new ConcurrentHashMap<>();
  private final Map<EventLoop, Pacer> pacers = new ConcurrentHashMap<>();

  /** Ended, and not yet told to the beans, which take their counts from here if the node stops. */
  private final Map<UUID, Viewing> unrecorded = new ConcurrentHashMap<>();

  private final Map<String, FairShares> pools = new ConcurrentHashMap<>();

  /**
   * @param endings writes their records, so that many that end at once hold up nobody's blocks
   * @param cachingOfEdition what the origin has told an edition's latest fill, if it had one lately
   */
  public Viewings(
      Workers workers,
      Executor endings,
      ViewingListener beans,
      BlockReaders readers,
      Function<UUID, Optional<Caching>> cachingOfEdition) {
    this.workers = workers;
    this.endings = endings;
    this.beans = beans;
    this.readers = readers;
    this.cachingOfEdition = cachingOfEdition;
  }

  public Map<UUID, DeliveryStats> deliveries() {
    Map<UUID, DeliveryStats> all = new HashMap<>();
    bySession.values().forEach(viewing -> all.put(viewing.id(), viewing.delivery()));
    unrecorded.forEach((id, viewing) -> all.put(id, viewing.delivery()));
    return all;
  }

  public void cutOff(UUID id, String cause) {
    bySession.values().stream()
        .filter(viewing -> viewing.id().equals(id))
        .forEach(
            viewing ->
                viewing
                    .loop()
                    .execute(() -> viewing.failed(new Refusal(Refusal.Kind.FORBIDDEN, cause))));
  }

  /** Ends every viewing. When this returns, the calls that tell the beans so are queued. */
  public void endAll(String cause) {
    bySession.values().stream()
        .map(viewing -> viewing.loop().submit(() -> viewing.interrupt(cause)))
        .toList()
        .forEach(ending -> ending.awaitUninterruptibly(2, SECONDS));
  }

  /**
   * Call on the connection's loop. Completes there, once the beans have admitted the viewing.
   *
   * @param sockets null if its media is interleaved on the connection
   */
  CompletableFuture<Viewing> start(
      Title title, Tracks tracks, Viewer viewer, Channel connection, @Nullable UdpSockets sockets) {
    UUID id = UUID.randomUUID();
    EventLoop loop = connection.eventLoop();
    Executor calls = workers.inOrder();
    BlockReader reader = readers.open(id, tracks, calls);
    Route route =
        Route.of(tracks, connection, sockets, new RateLimits(this::pool), viewer.player());
    BiConsumer<Viewing, String> whenEnded =
        (ended, cause) -> {
          unrecorded.put(id, ended);
          bySession.remove(ended.session().id());
          readers.close(id);
          calls.execute(() -> endings.execute(() -> record(ended, cause)));
        };
    var viewing = new Viewing(id, title, tracks, viewer, connection, route, reader, whenEnded);
    return Async.on(
            calls,
            () -> {
              beans.viewingStarted(id, title, viewer);
              return viewing;
            })
        .whenComplete(
            (admitted, refusal) -> {
              if (refusal != null) {
                readers.close(id);
              }
            })
        .thenApplyAsync(
            admitted -> {
              bySession.put(viewing.session().id(), viewing);

              pacers.computeIfAbsent(loop, Pacer::new).add(viewing);
              return viewing;
            },
            loop);
  }

  private void record(Viewing ended, String cause) {
    try {
      beans.viewingEnded(ended.id(), ended.delivery(), cause, ended.hasFailed());
      ended.recorded().complete(true);
    } finally {
      unrecorded.remove(ended.id());
      ended.recorded().complete(false);
    }
  }

  /** Fails if the beans do not allow it. */
  CompletableFuture<Boolean> mayMulticast(TitleName name) {
    return Async.on(
        workers,
        () -> {
          beans.allowMulticast(name);
          return true;
        });
  }

  /** What the origin has told the title's latest fill, or else what was known before. */
  Caching cachingOf(Title title) {
    return cachingOfEdition.apply(title.edition()).orElse(title.description().validity().caching());
  }

  /** A network's shares, which viewings of any protocol divide. */
  public FairShares pool(String name) {
    return pools.computeIfAbsent(name, absent -> new FairShares());
  }

  /** A session answers only to the host that set it up. */
  Viewing find(String session, InetAddress asker) throws Refusal {
    Viewing viewing = bySession.get(session);
    if (viewing == null || !viewing.viewer().address().getAddress().equals(asker)) {
      throw new Refusal(Refusal.Kind.UNKNOWN_VIEWING, "there is no session " + session);
    }
    return viewing;
  }
}
