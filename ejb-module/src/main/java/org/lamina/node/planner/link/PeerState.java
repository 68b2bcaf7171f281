package org.lamina.node.planner.link;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.node.planner.snapshot.PeerSummary;

/** A peer as this node has found it: the head of its entry in the remote table. */
public final class PeerState {

  /** A prefetch risks nothing by trying a slow link again; a viewer who waits does. */
  private static final Duration PREFETCH_MEMORY = Duration.ofSeconds(6);

  private static final Duration MISS_MEMORY = Duration.ofSeconds(60);
  private static final int DAMAGED_LIMIT = 3;
  private static final Duration SUSPENSION = Duration.ofSeconds(60);
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(1);

  private final Peer peer;
  private final Throughput throughput = new Throughput();
  private PeerSummary.State state = PeerSummary.State.CONNECTING;
  private String cause = "";
  private @Nullable Double roundTripSeconds;
  private Instant suspendedUntil = Instant.MIN;
  private boolean silent;
  private long receivedBytes;
  private long sentBytes;
  private long refusedBlocks;
  private long partBytes;

  PeerState(Peer peer) {
    this.peer = peer;
  }

  /** A peer's totals outlast a change of its settings. */
  void countOnFrom(PeerState earlier) {
    receivedBytes = earlier.receivedBytes;
    sentBytes = earlier.sentBytes;
    refusedBlocks = earlier.refusedBlocks;
  }

  public static boolean isMember(@Nullable String peer) {
    return peer != null && peer.startsWith(PeerSummary.MEMBER);
  }

  public Peer peer() {
    return peer;
  }

  public String name() {
    return peer.name();
  }

  public boolean isMember() {
    return isMember(name());
  }

  public boolean isConnected() {
    return state == PeerSummary.State.CONNECTED;
  }

  public boolean isUsable(Instant now) {
    return isConnected() && !now.isBefore(suspendedUntil);
  }

  public void connected() {
    state = PeerSummary.State.CONNECTED;
    cause = "";
    silent = false;
    partBytes = 0;
  }

  public void lost(String why) {
    state = PeerSummary.State.DOWN;
    cause = why;
  }

  public void measured(PeerTraffic traffic, Instant now) {
    if (traffic.roundTripMicros() > 0) {
      double sample = traffic.roundTripMicros() / 1e6;
      roundTripSeconds =
          roundTripSeconds == null
              ? sample
              : Math.min(sample, 0.75 * roundTripSeconds + 0.25 * sample);
    }
    if (traffic.bytes() > 0 || traffic.busyMicros() > 0) {
      throughput.add(traffic, now);
      receivedBytes += traffic.bytes();
      partBytes += traffic.bytes();
    }
  }

  /** What has come since a block last ended, and so of the block at the head of its queue. */
  public long partBytes() {
    return partBytes;
  }

  public void blockEnded() {
    partBytes = 0;
  }

  public void sent(long bytes) {
    sentBytes += bytes;
  }

  /** Every third damaged block has it passed over for a while. */
  public void sentDamagedBlock(String why, Instant now) {
    if (++refusedBlocks % DAMAGED_LIMIT == 0) {
      suspendedUntil = now.plus(SUSPENSION);
      cause = why;
    }
  }

  /** How long a reply is waited for. After one that did not come in time, none is. */
  public Duration patience() {
    return silent ? Duration.ZERO : usualPatience();
  }

  public void overdue() {
    silent = true;
  }

  public void replied(Duration after) {
    silent = after.compareTo(usualPatience()) > 0;
  }

  public double roundTripSeconds() {
    return roundTripSeconds == null ? 0 : roundTripSeconds;
  }

  /** As measured, within its budget. */
  public double bitsPerSecond(Instant now, boolean forMiss) {
    double measured = throughput.bitsPerSecond(now, forMiss ? MISS_MEMORY : PREFETCH_MEMORY);
    Long budget = peer.bitsPerSecond();
    return budget == null ? measured : Math.min(measured, budget.doubleValue());
  }

  public PeerSummary summary(Instant now) {
    boolean suspended = isConnected() && !isUsable(now);
    return new PeerSummary(
        name(),
        peer.url(),
        peer.bitsPerSecond(),
        suspended ? PeerSummary.State.SUSPENDED : state,
        isUsable(now) ? "" : cause,
        roundTripSeconds == null ? null : Math.round(roundTripSeconds * 1e5) / 100.0,
        throughput.latest(),
        receivedBytes,
        sentBytes,
        refusedBlocks);
  }

  private Duration usualPatience() {
    return Collections.max(
        List.of(LEAST_PATIENCE, Duration.ofMillis(Math.round(4000 * roundTripSeconds()))));
  }
}
