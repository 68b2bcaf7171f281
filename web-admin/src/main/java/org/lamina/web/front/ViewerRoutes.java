package org.lamina.web.front;

import java.util.concurrent.CompletableFuture;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.glassfish.grizzly.http.Method;
import org.lamina.web.security.SafetyHeaders;

/** Answers /hls and /web. It needs no servlet, and calls nothing through the container. */
record ViewerRoutes(HlsRoute hls, WebRoute web, HttpDelivery delivery) {
  private static final String HLS = "/hls";
  private static final String WEB = "/web";

  /** For a request whose path needs no normalising. */
  CompletableFuture<Void> serve(HttpRequestPacket request, ViewerSocket socket) {
    Thread thread = Thread.currentThread();
    ClassLoader server = thread.getContextClassLoader();
    thread.setContextClassLoader(ViewerRoutes.class.getClassLoader());
    try {
      return serve(request.getRequestURI().startsWith(HLS) ? HLS : WEB, request, socket);
    } finally {
      thread.setContextClassLoader(server);
    }
  }

  /** Completes when the socket is used no more. */
  CompletableFuture<Void> serve(String route, HttpRequestPacket request, ViewerSocket socket) {
    SafetyHeaders.of(route).forEach(request.getResponse()::setHeader);
    return delivery.serve(
        socket,
        Method.HEAD.equals(request.getMethod()),
        route.equals(HLS) ? hls.responder(request) : () -> web.answer(request));
  }
}
