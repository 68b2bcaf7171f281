package org.lamina.web.front;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.lamina.media.Refusal;
import org.lamina.node.access.WebGate;
import org.lamina.node.webcache.fetch.FutureSteps;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.serve.WebResponse;

/** Passes the requests that the access rules let in to the web cache. */
record WebRoute(Function<WebRequest, CompletableFuture<WebResponse>> cache, WebGate gate) {
  CompletableFuture<ViewerResponse> answer(HttpRequestPacket request) throws WebRefusal, Refusal {
    AdmittedRequest admitted = AdmittedRequest.of(request, gate);
    return FutureSteps.recover(
        cache.apply(admitted.request()).thenApply(admitted::respond),
        WebRefusal.class,
        refusal -> {
          if (refusal.getCause() != null) {
            admitted.warn("failed", refusal.getCause());
          }
          return failedFuture(refusal);
        });
  }
}
