package org.lamina.media.codec;

import java.util.List;

/** The sampling rates that AAC names by a number (ISO 14496-3, 1.6.3.4). */
public final class AacRates {
  public static final List<Integer> BY_INDEX =
      List.of(
          96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350);

  private AacRates() {}
}
