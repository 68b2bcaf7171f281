package org.lamina.lab.victim;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The time to make room for one block in a full cache. */
@State(Scope.Thread)
public class VictimBenchmark {
  /** What the cache is filled from. */
  public enum Library {
    /** Titles of 30 s, twice as many as the cache holds. */
    SHORT,
    /** 28 titles of 10 hours, which is twice a million segments. */
    LONG;

    FullCache fill(String policy, int segments) {
      return this == SHORT
          ? new FullCache(policy, segments, segments / 30, 15)
          : new FullCache(policy, segments, 28, 18_000);
    }
  }

  @Param("default")
  public String policy = "default";

  @Param public Library library = Library.SHORT;

  @Param({"10000", "100000", "1000000"})
  public int segments;

  private @Nullable FullCache cache;

  @Setup
  public void fill() {
    cache = library.fill(policy, segments);
    System.gc(); // A node's index is long past the young generation.
  }

  @Benchmark
  public void makeRoom() {
    requireNonNull(cache).step();
  }

  /** A cache that ran empty, or never evicted, would have measured something else. */
  @TearDown
  public void check() {
    FullCache full = requireNonNull(cache);
    if (full.victims() == 0 || full.segments() < segments / 2 || full.segments() > segments * 1.5) {
      throw new IllegalStateException(
          "%s ended with %s segments after %s victims"
              .formatted(policy, full.segments(), full.victims()));
    }
  }
}
