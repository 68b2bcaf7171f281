package org.lamina.node.group;

/** What is being taken of an origin's link budget and session cap. */
public record LinkUse(double bitsPerSecond, int sessions) {
  LinkUse plus(LinkUse other) {
    return new LinkUse(bitsPerSecond + other.bitsPerSecond, sessions + other.sessions);
  }
}
