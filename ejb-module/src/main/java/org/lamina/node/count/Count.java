package org.lamina.node.count;

/** What is counted. The comments on the tables' columns define them. */
public enum Count {
  // Of an origin, in bytes.
  DELIVERED,
  CACHED,
  PEER_DELIVERED,
  LIBRARY_DELIVERED,
  FROM_ORIGIN,
  FROM_PEERS,
  WEB_DELIVERED,
  WEB_CACHED,
  WEB_FROM_ORIGIN,

  // Of a peer, in bytes.
  SENT,
  RECEIVED,

  // Of an eviction.
  SEGMENTS,
  BYTES,

  // Of the node.
  VIEWINGS,
  STARTUPS,
  STARTUP_MICROS,
  FREEZES,
  FROZEN_MICROS,
  FILLS_DONE,
  FILLS_FAILED,
  VIEWERS,
  DISK_BYTES;

  /** Whether it is a level, of which the highest is kept, and not a flow, which is summed. */
  public boolean isLevel() {
    return this == VIEWERS || this == DISK_BYTES;
  }
}
