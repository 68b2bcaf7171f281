package org.lamina.adapter.delivery.peer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.lamina.adapter.peer.FetchBody;
import org.lamina.media.block.SegmentId;

/**
 * The segments that one peer has asked for: what is to be sent next, and what need not be sent
 * again.
 */
final class SendQueues {
  private final Set<SegmentId> queue = new LinkedHashSet<>();

  /** The latest of the segments that have ended, newest first: those that may be on their way. */
  private final Deque<SegmentId> ended = new ArrayDeque<>();

  private long endedCount;

  /** Misses go before prefetches. What ended after the peer wrote its request is left out. */
  void replace(FetchBody request) {
    while (!ended.isEmpty() && ended.size() > endedCount - request.seen()) {
      ended.removeLast();
    }
    queue.clear();
    queue.addAll(request.misses());
    queue.addAll(request.prefetches());
    ended.forEach(queue::remove);
  }

  Optional<SegmentId> next() {
    return queue.stream().findFirst();
  }

  boolean contains(SegmentId segment) {
    return queue.contains(segment);
  }

  void end(SegmentId segment) {
    queue.remove(segment);
    ended.addFirst(segment);
    endedCount++;
    if (ended.size() > 2 * FetchBody.MAX_SEGMENTS) {
      ended.removeLast();
    }
  }
}
