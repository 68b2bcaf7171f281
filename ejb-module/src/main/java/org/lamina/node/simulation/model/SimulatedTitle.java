package org.lamina.node.simulation.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.LongStream;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/** A title as its origin holds it: a constant rate in each layer, cut into blocks. */
public final class SimulatedTitle {
  /** A shorter remainder is a rounded duration or an audio track's tail, and not a block. */
  private static final long SHORTEST_BLOCK = 200_000;

  /** No fill begins nearer to its block than the adapter asks it to, in seconds. */
  private static final double SHORTEST_LEAD_IN = 0.25;

  private final String name;
  private final long gop;
  private final double[] bytesPerSecond;

  /** Each block's start, and then the title's end. */
  private final long[] cuts;

  /**
   * @param gop the distance between key frames, and so the length of a lead-in
   * @param bytesPerSecond of each layer, from 0
   */
  public SimulatedTitle(
      String name, long duration, long blockLength, long gop, double... bytesPerSecond) {
    this.name = name;
    this.gop = gop;
    this.bytesPerSecond = bytesPerSecond.clone();
    long step = Math.max(blockLength, SlotGrid.STEP.micros());
    cuts =
        LongStream.concat(
                LongStream.iterate(
                    0, at -> at == 0 || at < duration - SHORTEST_BLOCK, at -> at + step),
                LongStream.of(duration))
            .toArray();
  }

  /** A title as a node's history describes it, in seconds. */
  public static SimulatedTitle measured(
      String name,
      double duration,
      double blockLength,
      double leadIn,
      List<Double> bytesPerSecond) {
    return new SimulatedTitle(
        name,
        Math.max(1, micros(duration)),
        micros(blockLength),
        micros(Math.max(SHORTEST_LEAD_IN, leadIn)),
        bytesPerSecond.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** A stretch of a node's history, in seconds; empty if it lies beyond the title's end. */
  public Optional<Play> play(Instant started, double fromSeconds, double toSeconds, int layers) {
    long from = micros(fromSeconds);
    long to = Math.min(micros(toSeconds), duration());
    return to - from <= MediaTime.TOLERANCE.micros()
        ? Optional.empty()
        : Optional.of(
            new Play(started.toEpochMilli() * 1000, from, to, Math.min(layers, layers())));
  }

  private static long micros(double seconds) {
    return MediaTime.ofSeconds(seconds).micros();
  }

  public String name() {
    return name;
  }

  public long duration() {
    return cuts[blocks()];
  }

  public int layers() {
    return bytesPerSecond.length;
  }

  public long bytes() {
    return Math.round(bytes(0, layers(), duration()));
  }

  /** Of the layers from one up to but not including another, over a length of time. */
  double bytes(int fromLayer, int toLayer, long length) {
    double rate = 0;
    for (int layer = fromLayer; layer < Math.min(toLayer, layers()); layer++) {
      rate += bytesPerSecond[layer];
    }
    return rate * (length / 1e6);
  }

  /** Layer 0 also holds the other tracks, so a key frame is taken as half of its GOP's share. */
  double keyFrameBytes() {
    return bytes(0, 1, gop) / 2;
  }

  int blocks() {
    return cuts.length - 1;
  }

  long start(int block) {
    return cuts[block];
  }

  long end(int block) {
    return cuts[block + 1];
  }

  /** The number that the index knows a block by. */
  int number(int block) {
    return SlotGrid.slot(start(block));
  }

  /** A time near a seam belongs to the later block, as in the index. */
  int blockAt(long time) {
    int found = Arrays.binarySearch(cuts, time + MediaTime.TOLERANCE.micros());
    return Math.max(0, Math.min(blocks() - 1, found >= 0 ? found : -found - 2));
  }

  /** The last key frame at or before a time. */
  long keyFrameAt(long time) {
    int block = blockAt(time);
    long into = Math.max(0, time + MediaTime.TOLERANCE.micros() - start(block));
    long lastOfBlock = Math.max(start(block), end(block) - gop);
    return Math.min(lastOfBlock, start(block) + into / gop * gop);
  }

  /** A block's start; for the number of blocks, the title's end. */
  Landmark landmark(int block) {
    return new Landmark(
        new MediaTime(cuts[block]), block == blocks() ? Landmark.NO_FINGERPRINT : block);
  }

  Block block(UUID edition, int block) {
    List<Long> sizes = new ArrayList<>(layers());
    for (int layer = 0; layer < layers(); layer++) {
      sizes.add((long) Math.ceil(bytes(layer, layer + 1, end(block) - start(block))));
    }
    return new Block(
        new BlockId(edition, number(block)),
        landmark(block),
        landmark(block + 1),
        block == blocks() - 1,
        sizes);
  }
}
