package org.lamina.node.webcache.serve;

import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.webcache.fetch.ObjectAddress;
import org.lamina.node.webcache.rules.CacheRules;
import org.lamina.node.webcache.rules.ForwardedFields;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.WebStore;

/** A shared HTTP cache, in which concurrent misses share one request to the origin. */
public final class WebCache {
  /** How often a request waits behind others that turn out to fetch another variant. */
  private static final int MAX_WAITS = 4;

  private final WebStore store;
  private final Clock clock;
  private final SharedDownloads downloads;
  private final RequestCollapser collapser = new RequestCollapser();

  /** Unlike any other node's, so that a request which comes back is recognised. */
  private final String via = "1.1 lamina-" + UUID.randomUUID().toString().substring(0, 8);

  public WebCache(WebStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
    this.downloads = new SharedDownloads(store, clock);
  }

  /** Returns once the status and the fields are known. */
  public WebResponse answer(WebRequest request, Upstream origin, ObjectAddress address)
      throws WebRefusal {
    if (request.fields().joined("Via").contains(via)) {
      throw new WebRefusal(508, "The origin's URL leads back to this node");
    }
    HeaderFields outgoing =
        ForwardedFields.toOrigin(request.fields(), origin.credentials() != null)
            .appending("Via", via);
    int grain = store.index().limit() > 0 ? Slices.BYTES : 1;
    var toOrigin = new OriginRequest(request, outgoing, address, grain);
    String source = origin.url().toString();
    WebName name = request.name().stored();
    WebResponse answer =
        collapse(
            request, new CacheLookup(request, name, source, toOrigin, store, downloads, clock));
    HeaderFields fields = ForwardedFields.toViewer(answer.fields(), request.name(), origin.url());
    return new WebResponse(answer.status(), fields.appending("Via", via), answer.body());
  }

  private WebResponse collapse(WebRequest request, CacheLookup lookup) throws WebRefusal {
    Optional<WebResponse> ready = lookup.withoutOrigin(false);
    if (ready.isEmpty() && CacheRules.onlyIfCached(request.fields())) {
      throw new WebRefusal(
          504, "The object is not in the cache, and the request says only-if-cached");
    }
    for (int waits = 0; ready.isEmpty() && !request.isHead() && waits < MAX_WAITS; waits++) {
      if (collapser.takeOrAwait(request.name())) {
        try {
          // Another's turn may have ended since the first look.
          ready = lookup.withoutOrigin(true);
          return ready.isPresent() ? ready.get() : lookup.fromOrigin();
        } finally {
          collapser.end(request.name());
        }
      }
      ready = lookup.withoutOrigin(true);
      if (!lookup.lacksVariant()) {
        break;
      }
    }
    return ready.isPresent() ? ready.get() : lookup.fromOrigin();
  }
}
