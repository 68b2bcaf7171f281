package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/**
 * The four bytes that open a frame of MP3 or MP2 (ISO 11172-3, 2.4.2.3, and ISO 13818-3).
 *
 * @param samples of each channel in the frame
 * @param length of the frame in bytes
 */
public record MpegAudioHeader(
    int layer, int sampleRate, int channels, int samples, int bitRate, int length) {
  private static final List<Integer> RATES = List.of(44_100, 48_000, 32_000);

  /** In kbit/s, from index 1. */
  private static final List<Integer> LAYER_2 =
      List.of(32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384);

  private static final List<Integer> LAYER_3 =
      List.of(32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320);
  private static final List<Integer> LOW_RATES =
      List.of(8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160);

  /** Empty if they are no such header, or one of layer 1 or of a free bit rate. */
  public static Optional<MpegAudioHeader> parse(int header) {
    int version = (header >> 19) & 3;
    int layer = 4 - ((header >> 17) & 3);
    int bitRateIndex = (header >> 12) & 15;
    int rateIndex = (header >> 10) & 3;
    if (header >>> 21 != 0x7ff
        || version == 1
        || layer < 2
        || layer > 3
        || bitRateIndex % 15 == 0
        || rateIndex == 3) {
      return Optional.empty();
    }
    boolean low = version != 3;
    int rate = RATES.get(rateIndex) / (version == 0 ? 4 : low ? 2 : 1);
    int bitRate = 1000 * (low ? LOW_RATES : layer == 2 ? LAYER_2 : LAYER_3).get(bitRateIndex - 1);
    int samples = low && layer == 3 ? 576 : 1152;
    int length = samples / 8 * bitRate / rate + ((header >> 9) & 1);
    return Optional.of(
        new MpegAudioHeader(
            layer, rate, ((header >> 6) & 3) == 3 ? 1 : 2, samples, bitRate, length));
  }

  /** Of the frame at an index. */
  public static Optional<MpegAudioHeader> at(byte[] bytes, int index) {
    return index + Integer.BYTES > bytes.length
        ? Optional.empty()
        : parse(ByteBuffer.wrap(bytes).getInt(index));
  }

  public double micros() {
    return samples * 1e6 / sampleRate;
  }
}
