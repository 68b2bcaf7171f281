package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import org.lamina.media.block.Block;

/**
 * The rates of a title with fewer and fewer layers, by the blocks that are known.
 *
 * @param rungs the whole title first; at least one
 */
public record Ladder(List<Rung> rungs) {
  /** A variant that saves less than a tenth is not worth a player's switch. */
  private static final double WORTHWHILE = 0.9;

  /** A shorter block is no segment by itself, and does not count for the peak. */
  private static final double PEAK_SECONDS = 1;

  /** One variant, with its rates in bit/s. */
  public record Rung(int layers, long average, long peak) {}

  /**
   * Measures some blocks.
   *
   * @param unsentBytesPerSecond of layer 0, the tracks that no variant has
   * @param fewest the layers of the lowest variant
   */
  public static Ladder of(List<Block> blocks, double unsentBytesPerSecond, int layers, int fewest) {
    List<Rung> rungs = new ArrayList<>();
    for (int count = layers; count >= fewest; count--) {
      Rung rung = measure(blocks, unsentBytesPerSecond, count);
      if (rungs.isEmpty() || rung.average < WORTHWHILE * rungs.get(rungs.size() - 1).average) {
        rungs.add(rung);
      }
    }
    return new Ladder(rungs);
  }

  public Rung top() {
    return rungs.get(0);
  }

  public Rung bottom() {
    return rungs.get(rungs.size() - 1);
  }

  /** Those that fit a rate, or else the lowest. */
  public Ladder within(double bitsPerSecond) {
    return new Ladder(
        rungs.stream()
            .filter(rung -> rung.average <= bitsPerSecond || rung.equals(bottom()))
            .toList());
  }

  public Ladder onlyTop() {
    return new Ladder(List.of(top()));
  }

  private static Rung measure(List<Block> blocks, double unsent, int layers) {
    double allBytes = 0;
    double allSeconds = 0;
    double peak = 0;
    for (Block block : blocks) {
      double seconds = block.end().time().minus(block.start().time()).seconds();
      double bytes = 0;
      for (int layer = 0; layer < Math.min(layers, block.layers()); layer++) {
        bytes += (double) block.bytes(layer);
      }
      allBytes += bytes;
      allSeconds += seconds;
      peak = seconds < PEAK_SECONDS ? peak : Math.max(peak, bytes / seconds);
    }
    double average = allBytes / Math.max(allSeconds, 0.01);
    return new Rung(layers, bits(average - unsent), bits(Math.max(peak, average) - unsent));
  }

  private static long bits(double bytesPerSecond) {
    return Math.max(1000, Math.round(Byte.SIZE * bytesPerSecond));
  }
}
