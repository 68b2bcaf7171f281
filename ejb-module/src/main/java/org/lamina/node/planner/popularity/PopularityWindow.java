package org.lamina.node.planner.popularity;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** One title's sums over the sliding window, kept in buckets so that old play can leave them. */
final class PopularityWindow {
  private static final class Bucket {
    final long until;
    double[] hits = {};
    double[] requested = {};

    Bucket(long until) {
      this.until = until;
    }
  }

  private final List<Bucket> buckets = new ArrayList<>(1);

  double hits(int layer) {
    return sum(bucket -> bucket.hits, layer);
  }

  /** The bytes played of the layer, in units of its size. */
  double requested(int layer) {
    return sum(bucket -> bucket.requested, layer);
  }

  int layers() {
    return buckets.stream().mapToInt(bucket -> bucket.hits.length).max().orElse(0);
  }

  /** When the oldest bucket closed, in epoch seconds; empty if the window is. */
  OptionalLong oldest() {
    return buckets.isEmpty() ? OptionalLong.empty() : OptionalLong.of(buckets.get(0).until);
  }

  /**
   * @param width of a new bucket, in seconds
   */
  void add(long now, long width, int layer, double hit, double requested) {
    Bucket bucket = buckets.isEmpty() ? null : buckets.get(buckets.size() - 1);
    if (bucket == null || bucket.until <= now || bucket.until > now + width) {
      bucket = new Bucket(now + width);
      buckets.add(bucket);
      buckets.sort(Comparator.comparingLong(any -> any.until));
    }
    if (layer >= bucket.hits.length) {
      bucket.hits = Arrays.copyOf(bucket.hits, layer + 1);
      bucket.requested = Arrays.copyOf(bucket.requested, layer + 1);
    }
    bucket.hits[layer] += hit;
    bucket.requested[layer] += requested;
  }

  /** Drops the buckets that closed at or before a time. */
  void expire(long before) {
    buckets.removeIf(bucket -> bucket.until <= before);
  }

  void write(DataOutput out) throws IOException {
    out.writeShort(buckets.size());
    for (Bucket bucket : buckets) {
      out.writeLong(bucket.until);
      SavedDoubles.write(out, bucket.hits);
      SavedDoubles.write(out, bucket.requested);
    }
  }

  void read(DataInput in) throws IOException {
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      Bucket bucket = new Bucket(in.readLong());
      bucket.hits = SavedDoubles.read(in);
      bucket.requested = SavedDoubles.read(in);
      buckets.add(bucket);
    }
  }

  private double sum(Function<Bucket, double[]> column, int layer) {
    double sum = 0;
    for (Bucket bucket : buckets) {
      double[] values = column.apply(bucket);
      sum += layer < values.length ? values[layer] : 0;
    }
    return sum;
  }
}
