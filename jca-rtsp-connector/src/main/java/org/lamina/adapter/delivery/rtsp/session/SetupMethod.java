package org.lamina.adapter.delivery.rtsp.session;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.delivery.rtsp.transport.RtpSender;
import org.lamina.adapter.delivery.rtsp.transport.UdpSockets;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.TransportHeader;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.udp.UdpPair;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RetransmissionOffer;
import org.lamina.media.title.Title;

/** The SETUP method for one connection: picks a transport, and adds a track to a viewing. */
final class SetupMethod {
  /**
   * Players need one viewing on a connection; the limit keeps a faulty one from using up the node's
   * sockets.
   */
  private static final int MAX_VIEWINGS = 64;

  private record Use(Viewing viewing, int track, ChannelPair channels) {}

  private final Channel connection;
  private final Bootstrap datagrams;
  private final Viewings viewings;
  private final MulticastStreams multicasts;

  /** Changed by one request at a time, and read by the connection's loop. */
  private final List<Use> uses = new CopyOnWriteArrayList<>();

  private final List<Viewing> started = new CopyOnWriteArrayList<>();

  SetupMethod(
      Channel connection, Bootstrap datagrams, Viewings viewings, MulticastStreams multicasts) {
    this.multicasts = multicasts;
    this.connection = connection;
    this.datagrams = datagrams;
    this.viewings = viewings;
  }

  /** The viewings that were set up on this connection and go on. Call on its loop. */
  List<Viewing> current() {
    started.removeIf(Viewing::hasEnded);
    uses.removeIf(use -> use.viewing().hasEnded());
    return started;
  }

  /** Starts a viewing with its first track. Call on the connection's loop. */
  CompletableFuture<MethodReply> first(Request request, TitleUrl url, Title title, Viewer viewer)
      throws Refusal {
    Tracks tracks = Tracks.of(title.description());
    int track = track(url, tracks);
    if (current().size() >= MAX_VIEWINGS) {
      throw new Refusal(
          Refusal.Kind.NO_CAPACITY, "the connection has " + MAX_VIEWINGS + " sessions already");
    }
    Async.Step<CompletableFuture<MethodReply>> alone =
        () -> unicast(request, title, tracks, track, viewer);
    if (request.headers().first("Transport").filter(MulticastTransport::isPreferred).isEmpty()) {
      return alone.run();
    }
    return Async.begin(Runnable::run, () -> multicasts.join(title, connection))
        .thenComposeAsync(
            multicast -> member(multicast, title, tracks, track, viewer), connection.eventLoop())
        .exceptionallyCompose(
            failure ->
                choices(request).findAny().isPresent()
                    ? Async.begin(connection.eventLoop(), alone)
                    : failedFuture(failure));
  }

  /** A member is a viewing too, for the audit trail, though it is sent nothing of its own. */
  private CompletableFuture<MethodReply> member(
      MulticastStream multicast, Title title, Tracks tracks, int track, Viewer viewer) {
    return viewings
        .start(title, tracks, viewer, connection, new UdpSockets())
        .whenComplete(
            (viewing, failure) -> {
              if (failure != null) {
                multicast.leave();
              }
            })
        .thenApply(
            viewing -> {
              started.add(viewing);
              viewing.listenTo(multicast);
              return reply(viewing, multicast.setUp(track));
            });
  }

  private CompletableFuture<MethodReply> unicast(
      Request request, Title title, Tracks tracks, int track, Viewer viewer) throws Refusal {
    TransportHeader choice = choices(request).findFirst().orElseThrow(() -> unsupported(request));
    return viewings
        .start(title, tracks, viewer, connection, choice.tcp() ? null : new UdpSockets())
        .thenCompose(
            viewing -> {
              started.add(viewing);
              return Async.begin(Runnable::run, () -> add(viewing, track, request.url(), choice))
                  .whenComplete(
                      (reply, failure) -> {
                        if (failure != null) {
                          viewing.end("its first track could not be set up");
                        }
                      });
            });
  }

  /** Adds a track to a viewing, or changes its transport. Call on the viewing's loop. */
  CompletableFuture<MethodReply> further(Request request, TitleUrl url, Viewing viewing)
      throws Refusal {
    if (!url.name().equals(viewing.title().name())) {
      throw new Refusal(Refusal.Kind.TRACK_NEEDED, "the session belongs to another title");
    }
    if (viewing.hasPlayed()) {
      throw new Refusal(Refusal.Kind.WRONG_STATE, "tracks are set up before the first PLAY");
    }
    MulticastStream multicast = viewing.multicast();
    if (multicast != null) {
      MulticastTransport transport = multicast.setUp(track(url, viewing.tracks()));
      return completedFuture(reply(viewing, transport));
    }
    boolean overTcp = !viewing.route().isUdp();
    if (overTcp && !viewing.connection().equals(connection)) {
      throw new Refusal(
          Refusal.Kind.UNSUPPORTED_TRANSPORT,
          "the session's tracks are interleaved on another connection");
    }
    TransportHeader choice =
        choices(request)
            .filter(offered -> offered.tcp() == overTcp)
            .findFirst()
            .orElseThrow(() -> unsupported(request));
    return add(viewing, track(url, viewing.tracks()), request.url(), choice);
  }

  private CompletableFuture<MethodReply> add(
      Viewing viewing, int track, String url, TransportHeader choice) throws Refusal {
    RtpSender sender = viewing.sender();
    UdpSockets sockets = viewing.route().sockets();
    if (sockets == null) {
      // The plain profile, whichever was asked for: on TCP a player has nothing to ask for again.
      ChannelPair channels = claim(viewing, track, choice.channels());
      int ssrc = sender.setUp(track, url, channels, RetransmissionOffer.REPEAT);
      return completedFuture(reply(viewing, TransportHeader.interleaved(channels, ssrc)));
    }
    ChannelPair ports = requireNonNull(choice.clientPorts());
    return UdpPair.open(datagrams, viewing.connection(), viewing::datagram)
        .thenApply(
            pair -> {
              ChannelPair local = pair.localPorts();
              pair.aimAt(ports);
              sockets.attach(track, pair);
              if (viewing.hasEnded()) {
                sockets.close();
              }
              RetransmissionOffer repair =
                  choice.feedback()
                      ? RetransmissionOffer.forPlayer(viewing.viewer().player())
                      : RetransmissionOffer.REPEAT;
              int ssrc = sender.setUp(track, url, new ChannelPair(track, track), repair);
              return reply(viewing, TransportHeader.udp(ports, local, ssrc).answering(choice));
            });
  }

  /** The channels that were asked for if they are free, and else the lowest that are. */
  private ChannelPair claim(Viewing viewing, int track, @Nullable ChannelPair asked)
      throws Refusal {
    uses.removeIf(use -> use.viewing().equals(viewing) && use.track() == track);
    ChannelPair channels =
        Stream.concat(
                Stream.ofNullable(asked),
                IntStream.range(0, 128).mapToObj(i -> ChannelPair.from(2 * i)))
            .filter(pair -> uses.stream().noneMatch(use -> use.channels().overlaps(pair)))
            .findFirst()
            .orElseThrow(
                () ->
                    new Refusal(
                        Refusal.Kind.UNSUPPORTED_TRANSPORT,
                        "every interleaved channel of the connection is in use"));
    uses.add(new Use(viewing, track, channels));
    return channels;
  }

  private static MethodReply reply(Viewing viewing, Object transport) {
    return MethodReply.ok(viewing.headers().add("Transport", transport));
  }

  /** Datagrams would leave the TLS connection's protection. */
  private Stream<TransportHeader> choices(Request request) {
    boolean secure = connection.pipeline().get(SslHandler.class) != null;
    return request.headers().all("Transport").stream()
        .flatMap(header -> TransportHeader.parse(header).stream())
        .filter(choice -> choice.tcp() || (choice.clientPorts() != null && !secure));
  }

  private static Refusal unsupported(Request request) {
    return request
        .headers()
        .first("Transport")
        .map(
            header ->
                new Refusal(
                    Refusal.Kind.UNSUPPORTED_TRANSPORT,
                    "no usable unicast RTP/AVP transport in: " + header))
        .orElse(new Refusal(Refusal.Kind.BAD_REQUEST, "SETUP has no Transport header"));
  }

  private static int track(TitleUrl url, Tracks tracks) throws Refusal {
    int count = tracks.count();
    Integer track = url.track();
    if (track == null && count > 1) {
      throw new Refusal(
          Refusal.Kind.TRACK_NEEDED,
          "the title has " + count + " tracks; set up each by its control URL");
    }
    if (track != null && track >= count) {
      throw new Refusal(Refusal.Kind.NOT_FOUND, "the title has no track " + track);
    }
    return track == null ? 0 : track;
  }
}
