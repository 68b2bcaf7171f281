package org.lamina.node.webcache.serve;

import org.lamina.node.webcache.store.Slices;

/** A slice in memory. One thread fills it while others read what it has so far. */
final class Slice {
  final int number;
  final byte[] bytes;
  volatile int filled;

  Slice(int number, byte[] bytes) {
    this.number = number;
    this.bytes = bytes;
  }

  boolean has(long offset) {
    return Slices.at(offset) == number && offset < end();
  }

  /** The offset in the object of the first byte that it lacks. */
  long end() {
    return Slices.start(number) + filled;
  }
}
