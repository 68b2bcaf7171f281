package org.lamina.node.planner.popularity;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.IntToDoubleFunction;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.catalog.CachedTitle;

/** All that is remembered of how one title has been watched. */
public final class TitlePopularity {
  /** A title with more blocks than this counts neighbouring blocks together. */
  private static final int MAX_PARTS = 256;

  private static final int MEMORY = 256;
  private static final int VERSION = 1;

  private final PopularityWindow window = new PopularityWindow();
  private final PlayDistribution distribution = new PlayDistribution(MEMORY);
  private final double[] counts = Ageing.none();
  private final MediaTime duration;
  private final int slotsInPart;
  private final int parts;
  private double lastUsed;

  TitlePopularity(CachedTitle title) {
    duration = title.duration();
    slotsInPart = (title.timeline().slots() + MAX_PARTS - 1) / MAX_PARTS;
    parts = part(title.timeline().slots() - 1) + 1;
  }

  /** When it was last played or ordered, in epoch seconds. */
  public double lastUsed() {
    return lastUsed;
  }

  /** The part of the title that a block belongs to. */
  public int part(int blockNumber) {
    return blockNumber / slotsInPart;
  }

  /** The lowest block number in a part. */
  public int firstOf(int part) {
    return part * slotsInPart;
  }

  /** How much each part is played, against the title's average part. */
  public IntToDoubleFunction relativePlays() {
    double mean = distribution.plays() / parts;
    return part -> mean == 0 ? 0 : distribution.plays(part) / mean;
  }

  /** The most layers that have been played within the window. */
  public int layers() {
    return window.layers();
  }

  PopularityWindow window() {
    return window;
  }

  PlayDistribution distribution() {
    return distribution;
  }

  double[] counts() {
    return counts;
  }

  int parts() {
    return parts;
  }

  int partAt(double place) {
    return (int) (place * parts);
  }

  void used(double now) {
    lastUsed = now;
  }

  void played(PlayedPart sent) {
    long to = Math.min(sent.to().micros(), duration.micros());
    for (int part = part(sent.from().slot());
        part < parts && SlotGrid.line(firstOf(part)) < to;
        part++) {
      long start = SlotGrid.line(firstOf(part));
      long end = part == parts - 1 ? duration.micros() : SlotGrid.line(firstOf(part + 1));
      distribution.played(
          part,
          (Math.min(to, end) - Math.max(sent.from().micros(), start)) / (double) (end - start));
    }
  }

  /** Version 1: see docs/internals/formats.md. */
  public byte[] save() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(VERSION);
      out.writeDouble(lastUsed);
      SavedDoubles.write(out, counts);
      distribution.write(out);
      window.write(out);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  void load(byte[] saved) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(saved));
    int version = in.readUnsignedByte();
    if (version != VERSION) {
      throw new IOException(
          "its format version is " + version + ", and this release reads " + VERSION);
    }
    lastUsed = in.readDouble();
    double[] savedCounts = SavedDoubles.read(in);
    System.arraycopy(savedCounts, 0, counts, 0, Math.min(counts.length, savedCounts.length));
    distribution.read(in);
    window.read(in);
  }
}
