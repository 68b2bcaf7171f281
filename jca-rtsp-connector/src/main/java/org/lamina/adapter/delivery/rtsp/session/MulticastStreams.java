package org.lamina.adapter.delivery.rtsp.session;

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
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.delivery.rtsp.session.MulticastStream.GroupSender;
import org.lamina.adapter.delivery.rtsp.transport.UdpSockets;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.udp.UdpPair;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RetransmissionOffer;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** The live sources that are being multicast, each to one group on one of the node's networks. */
final class MulticastStreams {
  /** Stands for the player in the record of what a group is sent. */
  private static final String PLAYER = "multicast";

  private record Key(TitleName title, Description description, InetAddress local) {}

  private static final class Shared {
    final int index;
    final CompletableFuture<GroupSender> groupSender;
    int members;

    Shared(int index, CompletableFuture<GroupSender> groupSender) {
      this.index = index;
      this.groupSender = groupSender;
    }

    boolean isOver() {
      return groupSender.isCompletedExceptionally()
          || (groupSender.isDone() && groupSender.join().viewing().hasEnded());
    }
  }

  private final @Nullable MulticastGroups groups;
  private final Network network;
  private final Viewings viewings;
  private final Map<Key, Shared> byKey = new HashMap<>();
  private final BitSet used = new BitSet();

  /** Groups are taken in turn, so that a player which still listens to one sees no other title. */
  private int next;

  /**
   * @param groups null if the node does not multicast
   */
  MulticastStreams(@Nullable MulticastGroups groups, Network network, Viewings viewings) {
    this.groups = groups;
    this.network = network;
    this.viewings = viewings;
  }

  /**
   * Call on the connection's loop. Fails with 461 and the cause if the title cannot be multicast.
   */
  CompletableFuture<MulticastStream> join(Title title, Channel connection) throws Refusal {
    InetAddress local = ((InetSocketAddress) connection.localAddress()).getAddress();
    if (groups == null) {
      throw new Refusal(Refusal.Kind.UNSUPPORTED_TRANSPORT, "this node does not multicast");
    }
    if (title.description().duration() != null) {
      throw new Refusal(Refusal.Kind.UNSUPPORTED_TRANSPORT, "only live sources are multicast");
    }
    if (!(local instanceof Inet4Address) || connection.pipeline().get(SslHandler.class) != null) {
      throw new Refusal(
          Refusal.Kind.UNSUPPORTED_TRANSPORT, "multicast is for plain connections over IPv4");
    }
    Key key = new Key(title.name(), title.description(), local);
    return viewings
        .mayMulticast(title.name())
        .thenCompose(
            allowed ->
                Async.begin(
                    connection.eventLoop(), () -> join(key, title, connection.eventLoop())));
  }

  private synchronized CompletableFuture<MulticastStream> join(Key key, Title title, EventLoop loop)
      throws Refusal {
    Shared present = byKey.get(key);
    Shared shared = present == null || present.isOver() ? open(key, title, loop) : present;
    byKey.put(key, shared);
    shared.members++;
    return shared
        .groupSender
        .whenComplete(
            (groupSender, failure) -> {
              if (failure != null) {
                leave(key, shared);
              }
            })
        .thenApply(groupSender -> new MulticastStream(groupSender, () -> leave(key, shared)));
  }

  private synchronized void leave(Key key, Shared shared) {
    if (--shared.members == 0) {
      byKey.remove(key, shared);
      used.clear(shared.index);
      Async.then(shared.groupSender, Runnable::run, GroupSender::stop, failure -> {});
    }
  }

  private Shared open(Key key, Title title, EventLoop loop) throws Refusal {
    MulticastGroups range = requireNonNull(groups);
    int index =
        used.nextClearBit(next) < range.count() ? used.nextClearBit(next) : used.nextClearBit(0);
    if (index >= range.count()) {
      throw new Refusal(
          Refusal.Kind.UNSUPPORTED_TRANSPORT,
          "all " + range.count() + " multicast groups are in use");
    }
    Tracks tracks = Tracks.of(title.description());
    used.set(index);
    next = index + 1;
    List<MulticastTransport> transports =
        IntStream.range(0, tracks.count())
            .mapToObj(track -> range.transport(index, track))
            .toList();
    var sockets = new UdpSockets();
    List<UdpPair> pairs = new ArrayList<>();
    CompletableFuture<?> bound = CompletableFuture.completedFuture(true);
    for (MulticastTransport transport : transports) {
      bound =
          bound
              .thenCompose(
                  before -> UdpPair.sending(network.multicast(), loop, key.local, transport))
              .thenAccept(
                  pair -> {
                    sockets.attach(pairs.size(), pair);
                    pairs.add(pair);
                  });
    }
    var group =
        new Viewer(
            new InetSocketAddress(transports.get(0).group(), transports.get(0).ports().rtp()),
            PLAYER);
    return new Shared(
        index,
        bound
            .thenCompose(
                open -> viewings.start(title, tracks, group, pairs.get(0).channel(), sockets))
            .thenApply(viewing -> setUp(viewing, transports))
            .whenComplete(
                (groupSender, failure) -> {
                  if (failure != null) {
                    sockets.close();
                  }
                }));
  }

  private static GroupSender setUp(Viewing viewing, List<MulticastTransport> transports) {
    List<MulticastTransport> tracks = new ArrayList<>();
    for (MulticastTransport transport : transports) {
      int track = tracks.size();
      int ssrc =
          viewing
              .sender()
              .setUp(
                  track,
                  "trackID=" + track,
                  new ChannelPair(track, track),
                  RetransmissionOffer.REPEAT);
      tracks.add(
          new MulticastTransport(transport.group(), transport.ports(), transport.ttl(), ssrc));
    }
    return new GroupSender(viewing, tracks);
  }
}
