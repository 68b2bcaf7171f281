package org.lamina.rtsp.viewer;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslHandler;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.TitleName;
import org.lamina.rtsp.api.Viewer;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.Multicast;
import org.lamina.rtsp.message.Pair;
import org.lamina.rtsp.playout.Outlet;
import org.lamina.rtsp.rtp.UdpPair;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.runtime.Network;

/** The live sources that are being multicast, each to one group on one of the node's networks. */
final class Broadcasts {
  /** Stands for the player in the record of what a group is sent. */
  private static final String PLAYER = "multicast";

  private record Key(TitleName title, Description description, InetAddress local) {}

  private record Carrier(Viewing viewing, List<Multicast> tracks) {}

  private static final class Shared {
    final int index;
    final CompletableFuture<Carrier> carrier;
    int members;

    Shared(int index, CompletableFuture<Carrier> carrier) {
      this.index = index;
      this.carrier = carrier;
    }

    boolean isOver() {
      return carrier.isCompletedExceptionally()
          || (carrier.isDone() && carrier.join().viewing.hasEnded());
    }
  }

  private final @Nullable Groups groups;
  private final Network network;
  private final Viewings viewings;
  private final Map<Key, Shared> byKey = new HashMap<>();
  private final BitSet used = new BitSet();

  /** Groups are taken in turn, so that a player which still listens to one sees no other title. */
  private int next;

  /**
   * @param groups null if the node does not multicast
   */
  Broadcasts(@Nullable Groups groups, Network network, Viewings viewings) {
    this.groups = groups;
    this.network = network;
    this.viewings = viewings;
  }

  /**
   * Call on the connection's loop. Fails with 461 and the cause if the title cannot be multicast.
   */
  CompletableFuture<Broadcast> join(Title title, Channel connection) throws Refusal {
    InetAddress local = ((InetSocketAddress) connection.localAddress()).getAddress();
    if (groups == null) {
      throw new Refusal(461, "this node does not multicast");
    }
    if (title.description().duration() != null) {
      throw new Refusal(461, "only live sources are multicast");
    }
    if (!(local instanceof Inet4Address) || connection.pipeline().get(SslHandler.class) != null) {
      throw new Refusal(461, "multicast is for plain connections over IPv4");
    }
    Key key = new Key(title.name(), title.description(), local);
    return viewings
        .mayMulticast(title.name())
        .thenCompose(
            allowed ->
                Async.begin(
                    connection.eventLoop(), () -> join(key, title, connection.eventLoop())));
  }

  private synchronized CompletableFuture<Broadcast> join(Key key, Title title, EventLoop loop)
      throws Refusal {
    Shared present = byKey.get(key);
    Shared shared = present == null || present.isOver() ? open(key, title, loop) : present;
    byKey.put(key, shared);
    shared.members++;
    return shared
        .carrier
        .whenComplete(
            (carrier, failure) -> {
              if (failure != null) {
                leave(key, shared);
              }
            })
        .thenApply(
            carrier -> new Broadcast(carrier.viewing, carrier.tracks, () -> leave(key, shared)));
  }

  private synchronized void leave(Key key, Shared shared) {
    if (--shared.members == 0) {
      byKey.remove(key, shared);
      used.clear(shared.index);
      Async.then(
          shared.carrier,
          Runnable::run,
          carrier ->
              carrier.viewing.loop().execute(() -> carrier.viewing.end("its last viewer left")),
          failure -> {});
    }
  }

  private Shared open(Key key, Title title, EventLoop loop) throws Refusal {
    Groups range = requireNonNull(groups);
    int index =
        used.nextClearBit(next) < range.count() ? used.nextClearBit(next) : used.nextClearBit(0);
    if (index >= range.count()) {
      throw new Refusal(461, "all " + range.count() + " multicast groups are in use");
    }
    Tracks tracks = Tracks.of(title.description());
    used.set(index);
    next = index + 1;
    List<Multicast> places =
        IntStream.range(0, tracks.count()).mapToObj(track -> range.place(index, track)).toList();
    Outlet.Udp outlet = new Outlet.Udp();
    List<UdpPair> pairs = new ArrayList<>();
    CompletableFuture<?> sockets = CompletableFuture.completedFuture(true);
    for (Multicast place : places) {
      sockets =
          sockets
              .thenCompose(before -> UdpPair.sending(network.multicast(), loop, key.local, place))
              .thenAccept(
                  pair -> {
                    outlet.attach(pairs.size(), pair);
                    pairs.add(pair);
                  });
    }
    var group =
        new Viewer(
            new InetSocketAddress(places.get(0).group(), places.get(0).ports().rtp()), PLAYER);
    return new Shared(
        index,
        sockets
            .thenCompose(
                open -> viewings.start(title, tracks, group, pairs.get(0).channel(), outlet))
            .thenApply(viewing -> setUp(viewing, places))
            .whenComplete(
                (carrier, failure) -> {
                  if (failure != null) {
                    outlet.close();
                  }
                }));
  }

  private static Carrier setUp(Viewing viewing, List<Multicast> places) {
    List<Multicast> tracks = new ArrayList<>();
    for (Multicast place : places) {
      int track = tracks.size();
      int ssrc = viewing.sender().setUp(track, "trackID=" + track, new Pair(track, track));
      tracks.add(new Multicast(place.group(), place.ports(), place.ttl(), ssrc));
    }
    return new Carrier(viewing, tracks);
  }
}
