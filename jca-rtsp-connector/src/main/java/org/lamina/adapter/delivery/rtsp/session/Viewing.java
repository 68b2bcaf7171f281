package org.lamina.adapter.delivery.rtsp.session;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.DatagramChannel;
import io.netty.util.NetUtil;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.delivery.rtsp.pacing.Pacer;
import org.lamina.adapter.delivery.rtsp.pacing.PlayOrder;
import org.lamina.adapter.delivery.rtsp.pacing.Playout;
import org.lamina.adapter.delivery.rtsp.transport.Route;
import org.lamina.adapter.delivery.rtsp.transport.RtpSender;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.adapter.rtsp.SessionHeader;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;
import org.lamina.media.title.Title;

/** One viewer's RTSP session. It lives on the event loop of the connection that set it up. */
final class Viewing implements Pacer.Paced {
  private static final Logger LOG = Logger.getLogger(Viewing.class.getName());

  /** Players send their keep-alive at the last moment. */
  private static final long TIMEOUT_NANOS =
      SECONDS.toNanos(SessionHeader.DEFAULT_TIMEOUT_SECONDS + 15);

  /** Many players send nothing while they are paused, but keep their connection. */
  private static final long PAUSED_NANOS = TimeUnit.HOURS.toNanos(1);

  /** A UDP viewer that has hung up is sent media only while its receiver reports keep coming. */
  private static final long HUNG_UP_NANOS = SECONDS.toNanos(12);

  /**
   * ffmpeg passes over a read error while it probes, and another while its parsers hold a frame.
   */
  private static final int NOTICES = 3;

  private final UUID id;
  private final SessionHeader session;
  private final Title title;
  private final Tracks tracks;
  private final Viewer viewer;
  private final Channel connection;
  private final RtpSender sender;
  private final Playout playout;
  private final BiConsumer<Viewing, String> whenEnded;
  private final CompletableFuture<Boolean> recorded = new CompletableFuture<>();
  private volatile long heardAt = System.nanoTime();
  private volatile @Nullable MulticastStream multicast;
  private volatile boolean sendsToGroup;
  private boolean played;
  private volatile boolean ended;
  private volatile boolean failed;

  Viewing(
      UUID id,
      Title title,
      Tracks tracks,
      Viewer viewer,
      Channel connection,
      Route route,
      BlockReader reader,
      BiConsumer<Viewing, String> whenEnded) {
    this.id = id;
    this.title = title;
    this.viewer = viewer;
    this.connection = connection;
    this.whenEnded = whenEnded;
    // The id is in the audit trail; whoever knows the session's can steer it.
    session =
        new SessionHeader(
            UUID.randomUUID().toString().replace("-", ""), SessionHeader.DEFAULT_TIMEOUT_SECONDS);
    this.tracks = tracks;
    sender = new RtpSender(tracks, route);
    playout =
        new Playout(
            tracks,
            title.description().duration(),
            sender,
            reader,
            loop(),
            FirstRequest.take(connection),
            this::failed);
  }

  UUID id() {
    return id;
  }

  SessionHeader session() {
    return session;
  }

  Title title() {
    return title;
  }

  Tracks tracks() {
    return tracks;
  }

  Viewer viewer() {
    return viewer;
  }

  EventLoop loop() {
    return connection.eventLoop();
  }

  Channel connection() {
    return connection;
  }

  RtpSender sender() {
    return sender;
  }

  Route route() {
    return sender.route();
  }

  DeliveryStats delivery() {
    MulticastStream joined = multicast;
    if (joined != null) {
      return joined.delivery();
    }
    return sendsToGroup ? MulticastShare.withoutCounts(sent()) : sent();
  }

  /** What has left by its own route, which for a member of a multicast is nothing. */
  DeliveryStats sent() {
    return playout.delivery();
  }

  boolean hasPlayed() {
    return played;
  }

  boolean hasEnded() {
    return ended;
  }

  /** Whether it was broken off while its viewer still wanted it, or had wrong clock times. */
  boolean hasFailed() {
    return failed;
  }

  /** After the end: whether the beans have made its record durable. */
  CompletableFuture<Boolean> recorded() {
    return recorded;
  }

  void heard() {
    heardAt = System.nanoTime();
  }

  void datagram(boolean rtcp, ByteBuf content) {
    heard();
    if (rtcp) {
      route().feedback(content);
    }
  }

  /** Has it take a multicast, in place of media of its own. */
  void listenTo(MulticastStream joined) {
    multicast = joined;
  }

  @Nullable MulticastStream multicast() {
    return multicast;
  }

  /** For the viewing that sends a multicast: plays unless it does, for one more member. */
  CompletableFuture<Headers> playToGroup() throws Refusal {
    Headers present = new Headers().add("Range", new NptRange(MediaTime.ZERO, null));
    if (played) {
      return CompletableFuture.completedFuture(present);
    }
    played = true;
    sendsToGroup = true;
    return play(new Headers())
        .whenComplete((reply, failure) -> played = failure == null)
        .thenApply(
            reply -> {
              reply.afterwards().run();
              return present;
            });
  }

  CompletableFuture<MethodReply> play(Headers headers) throws Refusal {
    PlayRequest request = PlayRequest.read(headers, tracks, title.description().duration());
    if (multicast != null) {
      if (request.order().from() != null) {
        throw new Refusal(Refusal.Kind.OUT_OF_RANGE, "a multicast has only the present");
      }
      played = true;
      return multicast.play().thenApply(this::ok);
    }
    return playout
        .prepare(request.order())
        .thenApply(
            start -> {
              played = true;
              sender.stamp(request.stamping(tracks));
              if (request.epoch() != null) {
                playout.goByTheClock();
              }
              Headers answer =
                  headers()
                      .addAll(request.answer(announced(start.range(), request.order())))
                      .add("RTP-Info", RtpInfo.format(start.info()));
              return new MethodReply(Response.ok(answer), () -> loop().execute(playout::run));
            });
  }

  /**
   * Players drop the packets that come after the answer, and would resume with damaged pictures.
   */
  CompletableFuture<MethodReply> pause() {
    playout.pause();
    if (multicast != null) {
      multicast.pause();
    }
    return route().whenSent().thenApply(sent -> MethodReply.ok(headers()));
  }

  /** A 200 with its Session header and more. */
  MethodReply ok(Headers more) {
    return MethodReply.ok(headers().addAll(more));
  }

  Headers headers() {
    return new Headers().add("Session", session);
  }

  /**
   * Given an end, GStreamer 1.22 sets a timer for it from the packets' arrival. Packets sent ahead
   * of time make that fire early, and the player then never ends. Without one it goes by the BYE.
   */
  private NptRange announced(NptRange range, PlayOrder order) {
    return viewer.player().contains("GStreamer") && order.scale() > 0
        ? new NptRange(range.start(), null)
        : range;
  }

  @Override
  public boolean tick(long now) {
    if (playout.isPlaying() && route().isTaking()) {
      heardAt = now; // Reading the media is a sign of life.
    }
    if (multicast != null && !multicast.isOn()) {
      failed(new Refusal(Refusal.Kind.SOURCE_FAILED, "its multicast has ended"));
    } else if ((!route().isUdp() || multicast != null) && !connection.isActive()) {
      end("the viewer closed the connection");
    } else if ((playout.isPlaying() || !played)
        && !connection.isActive()
        && now - heardAt > HUNG_UP_NANOS) {
      end("the viewer closed the connection and fell silent");
    } else if (now - heardAt
        > (played && !playout.isPlaying() && connection.isActive()
            ? PAUSED_NANOS
            : TIMEOUT_NANOS)) {
      abort("the session timed out");
    } else {
      playout.tick(now);
    }
    return !ended;
  }

  void failed(Refusal cause) {
    if (!ended) {
      failed = true;
      signalError(RtspStatus.of(cause));
    }
    abort(cause.getMessage());
  }

  /** Ends it because the node stops, which its player must not take for the title's end. */
  void interrupt(String cause) {
    if (!ended) {
      signalError(503);
    }
    end(cause);
  }

  /**
   * Players take a BYE for the title's end, and ffmpeg a closed connection too. An answer that
   * nobody asked for, with an error's notice, makes them report a failure.
   */
  private void signalError(int status) {
    if (!(connection instanceof DatagramChannel)) {
      Headers notice = headers().add("Notice", "4400 \"Error Reading Content Data\"");
      for (int i = 0; i < NOTICES; i++) {
        Channels.send(connection, new Response(status, notice, "").encode(Optional.empty()));
      }
    }
  }

  private void abort(String cause) {
    warnOfEnd(cause);
    end(cause);
    Channels.close(connection);
  }

  private void warnOfEnd(String cause) {
    LOG.warning(
        () ->
            Printable.of(
                NetUtil.toSocketAddressString(viewer.address())
                    + " viewing of "
                    + title.name()
                    + " ended: "
                    + cause));
  }

  void end(String cause) {
    if (!ended) {
      ended = true;
      playout.close();
      if (multicast != null) {
        multicast.leave();
      }
      String misplacement = playout.misplacement();
      if (misplacement == null || misplacement.equals(cause)) {
        whenEnded.accept(this, cause);
      } else {
        String whole = cause + "; " + misplacement;
        failed = true;
        warnOfEnd(whole);
        whenEnded.accept(this, whole);
      }
    }
  }
}
