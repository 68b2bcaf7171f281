package org.lamina.node.webcache.fetch;

import java.net.URI;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Limits the exchanges with each origin, whatever the others do. Further ones wait in order. */
final class OriginSlots {
  private final int perOrigin;
  private final Map<URI, Slots> byOrigin = new HashMap<>();

  private record Claim(CompletableFuture<Void> granted) {}

  private static final class Slots {
    final Set<Claim> waiting = new LinkedHashSet<>();
    int held;
  }

  OriginSlots(int perOrigin) {
    this.perOrigin = perOrigin;
  }

  /** Completes when a slot is the caller's. {@code closed} ends its use, or the wait for it. */
  CompletableFuture<Void> take(URI origin, CompletableFuture<Void> closed) {
    var claim = new Claim(new CompletableFuture<>());
    Slots slots;
    synchronized (this) {
      slots = byOrigin.computeIfAbsent(origin, first -> new Slots());
      if (slots.held < perOrigin) {
        slots.held++;
        claim.granted().complete(null);
      } else {
        slots.waiting.add(claim);
      }
    }
    var unused =
        closed.thenRun(
            () -> release(origin, slots, claim).ifPresent(next -> next.granted().complete(null)));
    return claim.granted();
  }

  /** Tells who gets the slot. */
  private synchronized Optional<Claim> release(URI origin, Slots slots, Claim claim) {
    if (slots.waiting.remove(claim)) {
      return Optional.empty();
    }
    Optional<Claim> next = slots.waiting.stream().findFirst();
    if (next.isPresent()) {
      slots.waiting.remove(next.get());
    } else if (--slots.held == 0) {
      byOrigin.remove(origin);
    }
    return next;
  }
}
