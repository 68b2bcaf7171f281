package org.lamina.node.group;

/** What is being taken of an origin's link budget and session cap. */
public record Use(double bitsPerSecond, int sessions) {
  Use plus(Use other) {
    return new Use(bitsPerSecond + other.bitsPerSecond, sessions + other.sessions);
  }
}
