package org.lamina.media.ts;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.AdtsHeader;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.MpegAudioHeader;
import org.lamina.media.codec.NalUnits;
import org.lamina.media.codec.OpusPackets;
import org.lamina.media.file.FileWindow;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.TrackFormat;
import org.lamina.media.movie.VideoFormats;
import org.lamina.media.sdp.Track;

/** The formats of elementary streams that are played, and how their frames lie in a PES payload. */
enum StreamCodec {
  H264,
  H265,
  MPEG4_VIDEO,
  ADTS,
  MPEG_AUDIO,
  OPUS;

  private static final int PRIVATE = 0x06;
  private static final int REGISTRATION = 0x05;
  private static final int EXTENSION = 0x7f;
  private static final int OPUS_PREFIX = 0x3ff;
  private static final int OPUS_PRE_SKIP = 312;

  /**
   * A frame of sound.
   *
   * @param header the bytes before its content
   * @param length with those
   * @param configuration equal in frames of one format
   */
  record Framing(int header, int length, double micros, int configuration) {}

  /** Null if it is none of them. */
  static @Nullable StreamCodec of(Program.Stream stream) {
    return switch (stream.type()) {
      case 0x1b -> H264;
      case 0x24 -> H265;
      case 0x10 -> MPEG4_VIDEO;
      case 0x0f -> ADTS;
      case 0x03, 0x04 -> MPEG_AUDIO;
      case PRIVATE -> FileWindow.has(stream.descriptor(REGISTRATION), 0, "Opus") ? OPUS : null;
      default -> null;
    };
  }

  boolean isVideo() {
    return compareTo(ADTS) < 0;
  }

  /** The parts of a picture. */
  List<byte[]> parts(byte[] payload) {
    return this == MPEG4_VIDEO ? List.of(payload) : NalUnits.ofByteStream(track(), payload);
  }

  boolean startsGop(List<byte[]> parts) {
    FrameInspector inspector = FrameInspector.forTrack(track()).get();
    parts.forEach(part -> inspector.inspect(ByteBuffer.wrap(part)));
    return inspector.role().startsGop();
  }

  /** Empty if this payload does not tell it. */
  Optional<TrackFormat> format(Program.Stream stream, byte[] payload) {
    return switch (this) {
      case H264 -> VideoFormats.h264InBand(parts(payload));
      case H265 -> VideoFormats.h265InBand(parts(payload));
      case MPEG4_VIDEO -> Optional.of(VideoFormats.mpeg4(new byte[0]));
      case MPEG_AUDIO -> first(payload).map(frame -> SoundFormats.MPEG_AUDIO);
      case ADTS -> first(payload).map(Framing::configuration).flatMap(SoundFormats::adts);
      case OPUS -> opus(stream.descriptor(EXTENSION));
    };
  }

  /** The first frame of sound in a payload. */
  Optional<Framing> first(byte[] payload) {
    int at = start(payload, 0);
    return Optional.ofNullable(at < 0 ? null : frame(payload, at));
  }

  /**
   * From an index on, where a frame starts that another or the payload's end follows; -1 if
   * nowhere.
   */
  int start(byte[] payload, int from) {
    for (int at = from; at < payload.length; at++) {
      Framing frame = frame(payload, at);
      if (frame != null
          && (at == 0
              || at + frame.length == payload.length
              || frame(payload, at + frame.length) != null)) {
        return at;
      }
    }
    return -1;
  }

  /** Null if no whole header of a frame of sound is at an index. */
  @Nullable Framing frame(byte[] payload, int at) {
    return switch (this) {
      case ADTS ->
          AdtsHeader.at(ByteBuffer.wrap(payload), at)
              .map(
                  header ->
                      new Framing(
                          header.size(), header.length(), header.micros(), header.configuration()))
              .orElse(null);
      case OPUS -> opus(payload, at);
      default ->
          MpegAudioHeader.at(payload, at)
              .map(header -> new Framing(0, header.length(), header.micros(), header.sampleRate()))
              .orElse(null);
    };
  }

  /**
   * Each packet has a prefix with flags, its size, and what the flags announce (ETSI's draft for
   * Opus).
   */
  private static @Nullable Framing opus(byte[] payload, int at) {
    try {
      ByteBuffer bytes = ByteBuffer.wrap(payload, at, payload.length - at);
      int flags = Short.toUnsignedInt(bytes.getShort());
      if (flags >> 5 != OPUS_PREFIX) {
        return null;
      }
      int size = 0;
      for (int next = 0xff; next == 0xff && size < 0xffff; size += next) {
        next = bytes.get() & 0xff;
      }
      bytes.get(new byte[2 * Integer.bitCount(flags & 0x18)]);
      bytes.get(new byte[(flags & 4) == 0 ? 0 : bytes.get() & 0xff]);
      int header = bytes.position() - at;
      byte[] head = Arrays.copyOfRange(payload, bytes.position(), bytes.position() + 2);
      return new Framing(header, header + size, OpusPackets.ticks(head) * 1e6 / 48_000, 0);
    } catch (BufferUnderflowException | IndexOutOfBoundsException cutShort) {
      return null;
    }
  }

  private static Optional<TrackFormat> opus(ByteBuffer extension) {
    byte channels = extension.limit() < 2 ? 2 : extension.get(1);
    return SoundFormats.opus(
        ByteBuffer.allocate(11)
            .put(1, channels)
            .putShort(2, (short) OPUS_PRE_SKIP)
            .putInt(4, 48_000));
  }

  private Track track() {
    return new Track("video", this == MPEG4_VIDEO ? "MP4V-ES" : name(), 90_000, Map.of(), "", "");
  }
}
