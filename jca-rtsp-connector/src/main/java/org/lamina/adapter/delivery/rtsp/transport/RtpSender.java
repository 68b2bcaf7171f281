package org.lamina.adapter.delivery.rtsp.transport;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.rtsp.ChannelPair;
import org.lamina.media.codec.ParameterSets;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RetransmissionOffer;

/**
 * Gives a viewing's frames the viewer's own sequence numbers, timestamps and SSRCs, and writes its
 * sender reports. The numbering runs on unbroken, wherever the frames come from.
 */
public final class RtpSender {
  /** Reports name an instant that is a whole number of ticks in every usual clock. */
  private static final long REPORT_GRAIN = 40_000;

  private static final long QUIET_NANOS = 800_000_000;

  private static final ByteBufAllocator BUFFERS = PooledByteBufAllocator.DEFAULT;

  private static final class Outgoing {
    final String url;
    final ChannelPair channels;
    final int ssrc = ThreadLocalRandom.current().nextInt();
    int sequence = ThreadLocalRandom.current().nextInt(1 << 15);

    /** Added to a frame's ticks to give its timestamp. */
    int offset = ThreadLocalRandom.current().nextInt(1 << 20, 1 << 30);

    long packets;
    long octets;

    /** Whether the viewer waits for retransmissions, and when it was last sent a packet. */
    boolean watched;

    long sentAt;

    Outgoing(String url, ChannelPair channels) {
      this.url = url;
      this.channels = channels;
    }
  }

  private final Tracks tracks;
  private final Route route;
  private final String cname = Long.toHexString(ThreadLocalRandom.current().nextLong()) + "@lamina";
  private final @Nullable Outgoing[] streams;
  private final List<Frame> batch = new ArrayList<>();
  private int batchBytes;
  private double scale = 1;
  private long scaledFrom;

  /** Whether the viewer has sought, and been sent no picture since. */
  private boolean afterSeek;

  private @Nullable ReplayStamper stamping;

  /** Media time plus this is the wall-clock time in the reports. */
  private long toWallClock;

  public RtpSender(Tracks tracks, Route route) {
    this.tracks = tracks;
    this.route = route;
    streams = new Outgoing[tracks.count()];
  }

  public Route route() {
    return route;
  }

  public boolean isSetUp(int track) {
    return streams[track] != null;
  }

  /** The bytes that have been added and not written. */
  public int batched() {
    return batchBytes;
  }

  /**
   * Starts sending a track.
   *
   * @param url by which the viewer knows it
   * @param repair how the viewer has been offered lost packets
   * @return its SSRC
   */
  public int setUp(int track, String url, ChannelPair channels, RetransmissionOffer repair) {
    Outgoing stream = new Outgoing(url, channels);
    streams[track] = stream;
    stream.watched = repair == RetransmissionOffer.RETRANSMISSION;
    route.setUp(
        new Route.Stream(
            track,
            stream.ssrc,
            stream.sequence,
            repair == RetransmissionOffer.REPEAT
                ? null
                : RetransmissionOffer.payloadType(tracks.all(), track)));
    return stream.ssrc;
  }

  /** Stops a track's frames and reports. Its sockets stay open until the viewing ends. */
  public void tearDown(int track) {
    streams[track] = null;
  }

  /**
   * Keeps timestamps rising when the media jumps (RFC 2326 appendix B). {@link #scale} must follow.
   *
   * @param pause how much later than the old position the new one is shown
   */
  public void jump(long fromMicros, long pause, long toMicros) {
    shift(shown(fromMicros) + pause, toMicros);
    afterSeek = true;
  }

  /** From a position on, timestamps run with the viewer's time, however fast the media does. */
  public void scale(long position, double newScale) {
    scaledFrom = position;
    scale = newScale;
    afterSeek |= position > 0;
  }

  /** Leaves so much media time out of the timestamps. */
  public void skip(long micros) {
    long skipped = Math.round(micros / scale);
    shift(0, skipped);
    toWallClock -= skipped;
    if (stamping != null) {
      stamping.interrupt();
    }
  }

  /** Sets what adds ONVIF's stamps to the frames from now on; null for no stamps. */
  public void stamp(@Nullable ReplayStamper wanted) {
    stamping = wanted;
  }

  private void shift(long fromMicros, long toMicros) {
    for (int i = 0; i < streams.length; i++) {
      Outgoing stream = streams[i];
      if (stream != null) {
        stream.offset += (int) (tracks.get(i).ticks(fromMicros) - tracks.get(i).ticks(toMicros));
      }
    }
  }

  /** When a media time is shown, on a timeline that meets the title's where the scale was set. */
  private long shown(long micros) {
    return scale == 1 ? micros : scaledFrom + Math.round((micros - scaledFrom) / scale);
  }

  /**
   * Ties a position to the present, and says how each track goes on.
   *
   * @param ahead the next frames, as far as they are known; no track is announced after its first
   */
  public List<RtpInfo> begin(long position, List<Frame> ahead) {
    toWallClock = System.currentTimeMillis() * 1000 - shown(position);
    List<RtpInfo> info = new ArrayList<>();
    for (int i = 0; i < streams.length; i++) {
      Outgoing stream = streams[i];
      int track = i;
      if (stream != null) {
        long first =
            ahead.stream()
                .filter(frame -> frame.track() == track)
                .mapToLong(Frame::ticks)
                .findFirst()
                .orElse(Long.MAX_VALUE);
        long ticks = Math.min(first, tracks.get(track).ticks(shown(position)));
        info.add(new RtpInfo(stream.url, stream.sequence & 0xffff, stream.offset + (int) ticks));
      }
    }
    return info;
  }

  /** Adds a frame of a track that is set up to the next {@link #write}. */
  public void add(Frame frame) {
    Frame whole = frame;
    if (afterSeek && tracks.isPicture(frame)) {
      afterSeek = false;
      whole = frame.in(ParameterSets.behindSpare(tracks.get(frame.track()), frame.packets()));
    }
    Frame sent = stamping == null ? whole : stamping.stamp(whole);
    batch.add(sent);
    batchBytes += sent.length();
  }

  /**
   * Adds an empty packet to each track that has been quiet. GStreamer, if it can ask for packets,
   * gives the next one up for lost after 2 s, and drops it when it comes.
   *
   * @param time the media time that the viewing has come to
   */
  public void fillSilences(long time, long now) {
    for (int i = 0; i < streams.length; i++) {
      Outgoing stream = streams[i];
      if (stream != null
          && stream.watched
          && stream.packets > 0
          && now - stream.sentAt > QUIET_NANOS) {
        add(Frame.empty(i, tracks.get(i), time));
      }
    }
  }

  /** Copies the added frames into one buffer and queues it. Returns its RTP bytes. */
  public int write() {
    if (batch.isEmpty()) {
      return 0;
    }
    ByteBuf buffer = BUFFERS.directBuffer(batchBytes, batchBytes);
    int packets;
    try {
      packets = copyBatch(buffer.nioBuffer(0, batchBytes));
    } catch (RuntimeException | InternalError unreadable) {
      buffer.release();
      throw unreadable;
    }
    int bytes = batchBytes;
    batch.clear();
    batchBytes = 0;
    route.write(buffer.writerIndex(bytes));
    return bytes - packets * Frame.FRAMING;
  }

  /** Returns the number of packets. */
  private int copyBatch(ByteBuffer out) {
    int at = 0;
    int packets = 0;
    for (int i = 0; i < batch.size(); i++) {
      Frame frame = batch.get(i);
      Outgoing stream = requireNonNull(streams[frame.track()]);
      long ticks =
          scale == 1 ? frame.ticks() : tracks.get(frame.track()).ticks(shown(frame.time()));
      int timestamp = stream.offset + (int) ticks;
      int count =
          frame.copyTo(out, at, stream.channels.rtp(), stream.sequence, timestamp, stream.ssrc);
      route.numbered(frame, stream.sequence, count, timestamp);
      stream.sequence += count;
      stream.sentAt = stream.watched ? System.nanoTime() : 0;
      stream.packets += count;
      stream.octets += frame.length() - count * (long) (Frame.FRAMING + RtpPacket.HEADER);
      packets += count;
      at += frame.length();
    }
    return packets;
  }

  /** Reports one instant on every track, which is what keeps a player's tracks together. */
  public void report(long position, boolean bye) {
    long instant = shown(position) - Math.floorMod(shown(position), REPORT_GRAIN);
    for (int i = 0; i < streams.length; i++) {
      Outgoing stream = streams[i];
      if (stream != null) {
        ByteBuf out = BUFFERS.buffer();
        int timestamp = stream.offset + (int) tracks.get(i).ticks(instant);
        Rtcp.writeSenderReport(
            out, stream.ssrc, instant + toWallClock, timestamp, stream.packets, stream.octets);
        Rtcp.writeName(out, stream.ssrc, cname);
        if (bye) {
          Rtcp.writeBye(out, stream.ssrc);
        }
        route.sendRtcp(stream.channels.rtcp(), out);
      }
    }
    route.reported(Rtcp.ntpMiddle(instant + toWallClock));
  }
}
