package org.lamina.adapter.delivery.rtsp.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.Channel;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.lookup.TitleResolver;
import org.lamina.adapter.rtsp.ExpiryHeaders;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.SessionHeader;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.sdp.RetransmissionOffer;
import org.lamina.media.sdp.SdpOffer;
import org.lamina.media.title.Title;

/** Answers the requests of one connection, one at a time. */
final class RequestHandler {
  private static final String PUBLIC =
      "OPTIONS, DESCRIBE, SETUP, PLAY, PAUSE, TEARDOWN, GET_PARAMETER, SET_PARAMETER";

  /** A method within a viewing, run on that viewing's loop. */
  private interface InViewing {
    CompletableFuture<MethodReply> apply(Viewing viewing) throws Refusal;
  }

  /** A title, and the URL with whose token it was asked for. */
  private record Described(Title title, TitleUrl url) {}

  private final Channel connection;
  private final RequestReader requests;
  private final TitleResolver titles;
  private final Viewings viewings;
  private final SetupMethod setup;

  /** What the viewer was last told, and so what its next SETUP means. */
  private volatile @Nullable Described described;

  /** The latest Bandwidth header on the connection, in bit/s; it may come before any session. */
  private volatile long bandwidth;

  RequestHandler(
      Channel connection,
      RequestReader requests,
      TitleResolver titles,
      Viewings viewings,
      SetupMethod setup) {
    this.connection = connection;
    this.requests = requests;
    this.titles = titles;
    this.viewings = viewings;
    this.setup = setup;
  }

  CompletableFuture<MethodReply> answer(Request request) throws Refusal {
    request.headers().first("Bandwidth").ifPresent(this::bandwidth);
    return switch (request.method()) {
      case "OPTIONS" -> keepAlive(request, new Headers().add("Public", PUBLIC));
      case "DESCRIBE" -> describe(request);
      case "SETUP" -> setUp(request);
      case "PLAY" -> inViewing(request, viewing -> play(request, viewing));
      case "PAUSE" -> inViewing(request, Viewing::pause);
      case "TEARDOWN" -> inViewing(request, viewing -> TeardownMethod.of(viewing, request.url()));
      case "GET_PARAMETER", "SET_PARAMETER" -> parameters(request);
      default ->
          throw new Refusal(Refusal.Kind.NOT_IMPLEMENTED, "the method is not one of " + PUBLIC);
    };
  }

  private CompletableFuture<MethodReply> describe(Request request) throws Refusal {
    FirstRequest.describe(connection);
    TitleUrl.requireDescribable(request.url());
    TitleUrl url = requests.url(request).whole();
    String accept = request.headers().first("Accept").orElse("*/*").toLowerCase(Locale.ROOT);
    if (!accept.contains("sdp") && !accept.contains("*")) {
      throw new Refusal(
          Refusal.Kind.NOT_ACCEPTABLE,
          "descriptions are application/sdp, which is not in: " + accept);
    }
    return titles
        .find(requests.titleRequest(url, request))
        .thenCompose(found -> Async.now(() -> offer(request, url, found.title())));
  }

  private MethodReply offer(Request request, TitleUrl url, Title title) throws Refusal {
    described = new Described(title, url);
    Headers headers =
        new Headers()
            .add("Content-Base", request.url() + "/")
            .add("Content-Type", "application/sdp");
    boolean toNode = !requests.hops(request).isEmpty();
    if (toNode) {
      headers.addAll(ExpiryHeaders.headers(title.description().validity()));
    }
    RetransmissionOffer repair = RetransmissionOffer.forPlayer(requests.viewer(request).player());
    return MethodReply.of(
        new Response(200, headers, SdpOffer.write(title, request.url(), repair, toNode)));
  }

  private CompletableFuture<MethodReply> setUp(Request request) throws Refusal {
    TitleUrl url = requests.url(request);
    if (request.headers().first("Session").isPresent()) {
      return inViewing(
          request, viewing -> setup.further(request, url.meaning(viewing.title().name()), viewing));
    }
    FirstRequest.setUp(connection);
    Described known = described;
    CompletableFuture<TitleResolver.Found> finding =
        known != null && url.meaning(known.title().name()).name().equals(known.title().name())
            ? titles
                .admitAgain(requests.titleRequest(known.url(), request))
                .thenApply(viewer -> new TitleResolver.Found(known.title(), viewer))
            : titles.find(requests.titleRequest(url, request));
    return finding.thenCompose(
        found ->
            Async.begin(
                connection.eventLoop(),
                () -> setup.first(request, url, found.title(), found.viewer())));
  }

  /** Tells a child node the origin's caching rule, which may have come only after DESCRIBE. */
  private CompletableFuture<MethodReply> play(Request request, Viewing viewing) throws Refusal {
    boolean toANode = !requests.hops(request).isEmpty();
    return viewing
        .play(request.headers())
        .thenApply(
            reply -> {
              if (toANode) {
                reply
                    .response()
                    .headers()
                    .addAll(ExpiryHeaders.headers(viewings.cachingOf(viewing.title())));
              }
              return reply;
            });
  }

  /** Lamina has no parameters; with an empty body, both methods are keep-alives. */
  private CompletableFuture<MethodReply> parameters(Request request) throws Refusal {
    if (!request.body().isBlank()) {
      throw new Refusal(Refusal.Kind.BAD_PARAMETER, "unknown parameter: " + request.body().strip());
    }
    return keepAlive(request, new Headers());
  }

  private CompletableFuture<MethodReply> keepAlive(Request request, Headers headers)
      throws Refusal {
    return request.headers().first("Session").isEmpty()
        ? completedFuture(MethodReply.ok(headers))
        : inViewing(request, viewing -> completedFuture(viewing.ok(headers)));
  }

  private CompletableFuture<MethodReply> inViewing(Request request, InViewing method)
      throws Refusal {
    String header =
        request
            .headers()
            .first("Session")
            .orElseThrow(
                () ->
                    new Refusal(Refusal.Kind.UNKNOWN_VIEWING, "the request has no Session header"));
    Viewing viewing =
        viewings.find(SessionHeader.parse(header).id(), requests.address().getAddress());
    if (viewing.connection().equals(connection)) {
      return within(viewing, method);
    }
    // Many viewers may share an address, so a session's id alone lets nobody in.
    String owner = viewing.viewer().account();
    return titles
        .admit(viewing.title().name(), requests.viewer(request), RequestReader.credentials(request))
        .thenCompose(
            asker ->
                owner == null || owner.equals(asker.account())
                    ? within(viewing, method)
                    : failedFuture(
                        new Refusal(
                            Refusal.Kind.UNKNOWN_VIEWING,
                            "the session belongs to another account")));
  }

  private CompletableFuture<MethodReply> within(Viewing viewing, InViewing method) {
    return Async.begin(
        viewing.loop(),
        () -> {
          if (viewing.hasEnded()) {
            throw new Refusal(Refusal.Kind.UNKNOWN_VIEWING, "the session has ended");
          }
          viewing.heard();
          if (bandwidth > 0) {
            viewing.route().limits().ask(bandwidth);
          }
          return method.apply(viewing);
        });
  }

  /**
   * Players that do not know their bandwidth send 0. The header is a hint, and no cause to refuse.
   */
  private void bandwidth(String header) {
    if (header.matches("\\d{1,18}")) {
      bandwidth = Long.parseLong(header);
    } else {
      Logger.getLogger(RequestHandler.class.getName())
          .warning(
              () ->
                  requests.sender()
                      + " Bandwidth is ignored, being no number of bit/s: "
                      + Printable.of(header));
    }
  }
}
