package org.lamina.web.front;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.glassfish.grizzly.filterchain.BaseFilter;
import org.glassfish.grizzly.filterchain.Filter;
import org.glassfish.grizzly.filterchain.FilterChainContext;
import org.glassfish.grizzly.filterchain.FilterChainEvent;
import org.glassfish.grizzly.filterchain.NextAction;
import org.glassfish.grizzly.http.HttpContent;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.glassfish.grizzly.http.Method;
import org.glassfish.grizzly.threadpool.Threads;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.HlsRequest;
import org.lamina.node.webcache.rules.WebName;

/**
 * Takes viewers' requests from a listener's chain ahead of the servlet container, whose login,
 * scopes and filters do nothing for them and cost as much as sending a segment.
 */
final class ViewerFilter extends BaseFilter {
  /** Escapes that the container would refuse, or decode before it picks a servlet. */
  private static final Pattern ODD_ESCAPE =
      Pattern.compile("%(?:2[eEfF]|5[cC]|00|(?!\\p{XDigit}{2}))");

  private static final char NOT_UTF_8 = 0xfffd;

  /** Set while a thread ends a response, and so goes on to a pipelined request. */
  private static final ThreadLocal<Boolean> ENDING = ThreadLocal.withInitial(() -> false);

  private final Supplier<Optional<ViewerRoutes>> routes;
  private final Filter container;

  ViewerFilter(Supplier<Optional<ViewerRoutes>> routes, Filter container) {
    this.routes = routes;
    this.container = container;
  }

  @Override
  public NextAction handleRead(FilterChainContext context) throws IOException {
    if (ENDING.get()) {
      return changeThreads(context);
    }
    Optional<ViewerRoutes> ready = routes.get();
    HttpRequestPacket request = ready.isPresent() ? plainRequest(context.getMessage()) : null;
    boolean hls = request != null && request.getRequestURI().startsWith(HlsRequest.PREFIX);
    SelectorReads.choose(context.getConnection(), hls && request != null && !request.isSecure());
    if (!hls && Threads.isService()) {
      return changeThreads(context);
    }
    if (request == null) {
      return container.handleRead(context);
    }
    var socket = new GrizzlySocket(context, request);
    CompletableFuture<Void> ended = ready.orElseThrow().serve(request, socket);
    if (ended.isDone()) {
      socket.finish();
      return context.getStopAction();
    }
    NextAction suspended = context.getSuspendAction();
    context.suspend();
    var unused = ended.thenRun(() -> resume(context, socket));
    return suspended;
  }

  @Override
  public NextAction handleEvent(FilterChainContext context, FilterChainEvent event)
      throws IOException {
    return container.handleEvent(context, event);
  }

  @Override
  public void exceptionOccurred(FilterChainContext context, Throwable error) {
    container.exceptionOccurred(context, error);
  }

  /** Whether it is a viewers' path that the container would neither normalise nor refuse. */
  static boolean isPlain(String path) {
    if (!path.startsWith(HlsRequest.PREFIX) && !path.startsWith(WebName.PREFIX)) {
      return false;
    }
    for (int i = 1; i < path.length(); i++) {
      char next = path.charAt(i);
      boolean oddSegment = path.charAt(i - 1) == '/' && (next == '.' || next == '/');
      if (oddSegment || next <= ' ' || next > '~' || next == ';' || next == '\\') {
        return false;
      }
    }
    return path.indexOf('%') < 0
        || (!ODD_ESCAPE.matcher(path).find()
            && URLDecoder.decode(path, UTF_8).indexOf(NOT_UTF_8) < 0);
  }

  /** Null unless it is a whole GET or HEAD for /hls or /web, with a plain path. */
  private static @Nullable HttpRequestPacket plainRequest(Object message) {
    return message instanceof HttpContent content
            && content.isLast()
            && content.getHttpHeader() instanceof HttpRequestPacket request
            && (Method.GET.equals(request.getMethod()) || Method.HEAD.equals(request.getMethod()))
            && request.getContentLength() <= 0
            && !request.isChunked()
            && !request.isUpgrade()
            && isPlain(request.getRequestURI())
        ? request
        : null;
  }

  private static void resume(FilterChainContext context, GrizzlySocket socket) {
    boolean nested = ENDING.get();
    ENDING.set(true);
    try {
      socket.finish();
      context.resume(context.getStopAction());
    } finally {
      ENDING.set(nested);
    }
  }

  /** The request may wait, which only the server's own threads are for. */
  private static NextAction changeThreads(FilterChainContext context) {
    NextAction suspended = context.getSuspendAction();
    context.suspend();
    try {
      context.getConnection().getTransport().getWorkerThreadPool().execute(context::resume);
    } catch (RejectedExecutionException full) {
      context.getConnection().terminateSilently();
    }
    return suspended;
  }
}
