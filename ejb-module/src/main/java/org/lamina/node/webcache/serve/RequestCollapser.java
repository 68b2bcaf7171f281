package org.lamina.node.webcache.serve;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.node.webcache.rules.WebName;

/** Lets one request for a name go to the origin, while the others wait for its response's head. */
final class RequestCollapser {
  private final Map<WebName, CompletableFuture<Void>> taken = new ConcurrentHashMap<>();

  /** Empty if the turn is the caller's, to {@link #end}; else the end of another's turn. */
  Optional<CompletableFuture<Void>> take(WebName name) {
    return Optional.ofNullable(taken.putIfAbsent(name, new CompletableFuture<>()));
  }

  void end(WebName name) {
    CompletableFuture<Void> turn = taken.remove(name);
    if (turn != null) {
      turn.complete(null);
    }
  }
}
