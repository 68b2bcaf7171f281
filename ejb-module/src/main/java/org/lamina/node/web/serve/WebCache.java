package org.lamina.node.web.serve;

import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import org.lamina.node.web.fetch.Line;
import org.lamina.node.web.rules.Crossing;
import org.lamina.node.web.rules.Fields;
import org.lamina.node.web.rules.Reuse;
import org.lamina.node.web.rules.WebRefusal;
import org.lamina.node.web.rules.WebRequest;
import org.lamina.node.web.store.WebStore;
import org.lamina.rtsp.api.Upstream;

/** A shared HTTP cache, in which concurrent misses share one request to the origin. */
public final class WebCache {
  /** How often a request waits behind others that turn out to fetch another variant. */
  private static final int MAX_WAITS = 4;

  private final WebStore store;
  private final Clock clock;
  private final Transfers transfers;
  private final Turns turns = new Turns();

  /** Unlike any other node's, so that a request which comes back is recognised. */
  private final String via = "1.1 lamina-" + UUID.randomUUID().toString().substring(0, 8);

  public WebCache(WebStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
    this.transfers = new Transfers(store, clock);
  }

  /** Returns once the status and the fields are known. */
  public Answer answer(WebRequest request, Upstream origin, Line line) throws WebRefusal {
    if (request.fields().joined("Via").contains(via)) {
      throw new WebRefusal(508, "The origin's URL leads back to this node");
    }
    Fields outgoing =
        Crossing.toOrigin(request.fields(), origin.credentials() != null).appending("Via", via);
    String source = origin.url().toString();
    Answer answer =
        collapse(request, new Exchange(request, source, outgoing, line, store, transfers, clock));
    Fields fields = Crossing.toViewer(answer.fields(), request.name(), origin.url());
    return new Answer(answer.status(), fields.appending("Via", via), answer.body());
  }

  private Answer collapse(WebRequest request, Exchange exchange) throws WebRefusal {
    Optional<Answer> ready = exchange.withoutAsking(false);
    if (ready.isEmpty() && Reuse.onlyIfCached(request.fields())) {
      throw new WebRefusal(
          504, "The object is not in the cache, and the request says only-if-cached");
    }
    for (int waits = 0; ready.isEmpty() && !request.isHead() && waits < MAX_WAITS; waits++) {
      if (turns.takeOrAwait(request.name())) {
        try {
          // Another's turn may have ended since the first look.
          ready = exchange.withoutAsking(true);
          return ready.isPresent() ? ready.get() : exchange.byAsking();
        } finally {
          turns.end(request.name());
        }
      }
      ready = exchange.withoutAsking(true);
      if (!exchange.lacksVariant()) {
        break;
      }
    }
    return ready.isPresent() ? ready.get() : exchange.byAsking();
  }
}
