package org.lamina.web.front;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.HlsRequest;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.Refusal;
import org.lamina.web.problem.Problem;

/** Passes requests for playlists and segments to the adapter. */
record HlsRoute(Function<HlsRequest, CompletableFuture<HlsReply>> adapter, HlsCors cors) {
  /** Sets the fields of CORS at once, since a refusal needs them too. */
  HttpDelivery.Responder responder(HttpRequestPacket request) {
    Optional<ViewerResponse> instead = cors.screen(request);
    return () -> instead.isPresent() ? completedFuture(instead.get()) : answer(request);
  }

  private CompletableFuture<ViewerResponse> answer(HttpRequestPacket request) throws Refusal {
    ViewerRequest asked = ViewerRequest.of(request, HlsRequest.PREFIX);
    if (!asked.isGetOrHead()) {
      return completedFuture(ViewerResponse.of(new Problem(405, "HLS takes GET and HEAD only")));
    }
    if (!asked.target().startsWith(HlsRequest.PREFIX)) {
      throw new Refusal(
          Refusal.Kind.NOT_FOUND, "A title's address has the form /hls/{origin}/{path}/index.m3u8");
    }
    String player = Objects.requireNonNullElse(request.getHeader("User-Agent"), "");
    return adapter
        .apply(
            new HlsRequest(
                asked.target().substring(HlsRequest.PREFIX.length()),
                new Viewer(asked.from(), player),
                asked.credentials(),
                asked.forwarded()))
        .thenApply(
            reply ->
                new ViewerResponse(
                    reply.status(), List.copyOf(reply.headers().entrySet()), reply.body()));
  }
}
