package org.lamina.rtsp.viewer;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.Viewer;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.Multicast;
import org.lamina.rtsp.message.Pair;
import org.lamina.rtsp.message.Request;
import org.lamina.rtsp.message.Transport;
import org.lamina.rtsp.playout.Outlet;
import org.lamina.rtsp.playout.Sender;
import org.lamina.rtsp.rtp.UdpPair;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.sdp.Repair;

/** The SETUP method for one connection: picks a transport, and adds a track to a viewing. */
final class Setup {
  /** Players need one; the limit keeps a faulty one from using up the node's sockets. */
  private static final int MAX_VIEWINGS = 64;

  private record Use(Viewing viewing, int track, Pair channels) {}

  private final Channel connection;
  private final Bootstrap datagrams;
  private final Viewings viewings;
  private final Broadcasts broadcasts;

  /** Changed by one request at a time, and read by the connection's loop. */
  private final List<Use> uses = new CopyOnWriteArrayList<>();

  private final List<Viewing> started = new CopyOnWriteArrayList<>();

  Setup(Channel connection, Bootstrap datagrams, Viewings viewings, Broadcasts broadcasts) {
    this.broadcasts = broadcasts;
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
  CompletableFuture<Reply> first(Request request, TitleUrl url, Title title, Viewer viewer)
      throws Refusal {
    Tracks tracks = Tracks.of(title.description());
    int track = track(url, tracks);
    if (current().size() >= MAX_VIEWINGS) {
      throw new Refusal(453, "the connection has " + MAX_VIEWINGS + " sessions already");
    }
    Async.Step<CompletableFuture<Reply>> alone =
        () -> unicast(request, title, tracks, track, viewer);
    if (request.headers().first("Transport").filter(Multicast::isPreferred).isEmpty()) {
      return alone.run();
    }
    return Async.begin(Runnable::run, () -> broadcasts.join(title, connection))
        .thenComposeAsync(
            broadcast -> member(broadcast, title, tracks, track, viewer), connection.eventLoop())
        .exceptionallyCompose(
            failure ->
                choices(request).findAny().isPresent()
                    ? Async.begin(connection.eventLoop(), alone)
                    : CompletableFuture.failedFuture(failure));
  }

  /** A member is a viewing too, for the audit trail, though it is sent nothing of its own. */
  private CompletableFuture<Reply> member(
      Broadcast broadcast, Title title, Tracks tracks, int track, Viewer viewer) {
    return viewings
        .start(title, tracks, viewer, connection, new Outlet.Udp())
        .whenComplete(
            (viewing, failure) -> {
              if (failure != null) {
                broadcast.leave();
              }
            })
        .thenApply(
            viewing -> {
              started.add(viewing);
              viewing.listenTo(broadcast);
              return Reply.ok(viewing.headers().add("Transport", broadcast.setUp(track)));
            });
  }

  private CompletableFuture<Reply> unicast(
      Request request, Title title, Tracks tracks, int track, Viewer viewer) throws Refusal {
    Transport choice = choices(request).findFirst().orElseThrow(() -> unsupported(request));
    Outlet outlet = choice.tcp() ? new Outlet.Tcp(connection) : new Outlet.Udp();
    return viewings
        .start(title, tracks, viewer, connection, outlet)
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
  CompletableFuture<Reply> further(Request request, TitleUrl url, Viewing viewing) throws Refusal {
    if (!url.name().equals(viewing.title().name())) {
      throw new Refusal(459, "the session belongs to another title");
    }
    if (viewing.hasPlayed()) {
      throw new Refusal(455, "tracks are set up before the first PLAY");
    }
    Broadcast broadcast = viewing.broadcast();
    if (broadcast != null) {
      Multicast place = broadcast.setUp(track(url, viewing.tracks()));
      return CompletableFuture.completedFuture(Reply.ok(viewing.headers().add("Transport", place)));
    }
    boolean overTcp = viewing.sender().outlet() instanceof Outlet.Tcp;
    if (overTcp && !viewing.connection().equals(connection)) {
      throw new Refusal(461, "the session's tracks are interleaved on another connection");
    }
    Transport choice =
        choices(request)
            .filter(offered -> offered.tcp() == overTcp)
            .findFirst()
            .orElseThrow(() -> unsupported(request));
    return add(viewing, track(url, viewing.tracks()), request.url(), choice);
  }

  private CompletableFuture<Reply> add(Viewing viewing, int track, String url, Transport choice)
      throws Refusal {
    Sender sender = viewing.sender();
    if (!(sender.outlet() instanceof Outlet.Udp outlet)) {
      // The plain profile, whichever was asked for: on TCP a player has nothing to ask for again.
      Pair channels = claim(viewing, track, choice.channels());
      return CompletableFuture.completedFuture(
          reply(viewing, Transport.interleaved(channels, sender.setUp(track, url, channels))));
    }
    Pair ports = requireNonNull(choice.clientPorts());
    return UdpPair.open(datagrams, viewing.connection(), viewing::datagram)
        .thenApply(
            pair -> {
              Pair local = pair.localPorts();
              pair.aimAt(ports);
              outlet.attach(track, pair);
              if (viewing.hasEnded()) {
                outlet.close();
              }
              Repair repair =
                  choice.feedback() ? Repair.forPlayer(viewing.viewer().player()) : Repair.REPEAT;
              int ssrc = sender.setUp(track, url, new Pair(track, track), repair);
              return reply(viewing, Transport.udp(ports, local, ssrc).answering(choice));
            });
  }

  /** The channels that were asked for if they are free, and else the lowest that are. */
  private Pair claim(Viewing viewing, int track, @Nullable Pair asked) throws Refusal {
    uses.removeIf(use -> use.viewing().equals(viewing) && use.track() == track);
    Pair channels =
        Stream.concat(
                Stream.ofNullable(asked), IntStream.range(0, 128).mapToObj(i -> Pair.from(2 * i)))
            .filter(pair -> uses.stream().noneMatch(use -> use.channels().overlaps(pair)))
            .findFirst()
            .orElseThrow(
                () -> new Refusal(461, "every interleaved channel of the connection is in use"));
    uses.add(new Use(viewing, track, channels));
    return channels;
  }

  private static Reply reply(Viewing viewing, Transport transport) {
    return Reply.ok(viewing.headers().add("Transport", transport));
  }

  /** Datagrams would leave the TLS connection's protection. */
  private Stream<Transport> choices(Request request) {
    boolean secure = connection.pipeline().get(SslHandler.class) != null;
    return request.headers().all("Transport").stream()
        .flatMap(header -> Transport.parse(header).stream())
        .filter(choice -> choice.tcp() || (choice.clientPorts() != null && !secure));
  }

  private static Refusal unsupported(Request request) {
    return request
        .headers()
        .first("Transport")
        .map(header -> new Refusal(461, "no usable unicast RTP/AVP transport in: " + header))
        .orElse(new Refusal(400, "SETUP has no Transport header"));
  }

  private static int track(TitleUrl url, Tracks tracks) throws Refusal {
    int count = tracks.count();
    Integer track = url.track();
    if (track == null && count > 1) {
      throw new Refusal(459, "the title has " + count + " tracks; set up each by its control URL");
    }
    if (track != null && track >= count) {
      throw new Refusal(404, "the title has no track " + track);
    }
    return track == null ? 0 : track;
  }
}
