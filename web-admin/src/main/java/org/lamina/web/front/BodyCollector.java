package org.lamina.web.front;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.glassfish.grizzly.Buffer;
import org.glassfish.grizzly.filterchain.BaseFilter;
import org.glassfish.grizzly.filterchain.Filter;
import org.glassfish.grizzly.filterchain.FilterChainContext;
import org.glassfish.grizzly.filterchain.FilterChainEvent;
import org.glassfish.grizzly.filterchain.NextAction;
import org.glassfish.grizzly.http.HttpContent;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.glassfish.grizzly.memory.Buffers;

/**
 * Keeps a request from the servlet container until a small body has arrived whole, since a servlet
 * would hold a thread while it waits for the rest.
 */
final class BodyCollector extends BaseFilter {
  static final int MAX_BYTES = 65_536;

  /** The request's attribute: the bytes so far, or true once the container has the request. */
  private static final String STATE = BodyCollector.class.getName();

  private final Filter container;

  BodyCollector(Filter container) {
    this.container = container;
  }

  @Override
  public NextAction handleRead(FilterChainContext context) throws IOException {
    if (!(context.getMessage() instanceof HttpContent content)
        || !(content.getHttpHeader() instanceof HttpRequestPacket request)) {
      return container.handleRead(context);
    }
    if (request.getAttribute(STATE) == null && !content.isLast() && maySendItAll(request)) {
      request.setAttribute(STATE, new ByteArrayOutputStream());
    }
    if (request.getAttribute(STATE) instanceof ByteArrayOutputStream body) {
      if (!HttpContent.isBroken(content)) {
        Buffer arrived = content.getContent();
        byte[] bytes = new byte[arrived.remaining()];
        arrived.get(bytes);
        body.writeBytes(bytes);
        if (!content.isLast() && body.size() <= MAX_BYTES) {
          return context.getStopAction();
        }
        Buffer all = Buffers.wrap(context.getMemoryManager(), body.toByteArray());
        context.setMessage(HttpContent.create(request, content.isLast(), all));
      }
      request.setAttribute(STATE, true);
    }
    return container.handleRead(context);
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

  /** A client that expects 100 Continue sends nothing until the container has answered. */
  private static boolean maySendItAll(HttpRequestPacket request) {
    return (request.isChunked() || request.getContentLength() > 0)
        && request.getContentLength() <= MAX_BYTES
        && !request.requiresAcknowledgement();
  }
}
