package org.lamina.web.front;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.HlsRequest;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.Refusal;
import org.lamina.node.cache.CacheBean;
import org.lamina.web.problem.Problem;

/** Passes requests for playlists and segments to the adapter, through no bean. */
@WebServlet(urlPatterns = "/hls/*", asyncSupported = true)
public class HlsServlet extends HttpServlet {
  private static final long serialVersionUID = 1;

  @EJB private transient CacheBean cache;
  @Inject private transient HttpDelivery delivery;

  private transient Function<HlsRequest, CompletableFuture<HlsReply>> adapter;

  @PostConstruct
  void start() {
    adapter = cache.hls();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response) {
    delivery.serve(request, response, () -> answer(request));
  }

  private CompletableFuture<ViewerResponse> answer(HttpServletRequest request) throws Refusal {
    ViewerRequest asked = ViewerRequest.of(request, HlsRequest.PREFIX);
    if (!asked.isGetOrHead()) {
      return CompletableFuture.completedFuture(
          ViewerResponse.of(new Problem(405, "HLS takes GET and HEAD only")));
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
