package org.lamina.web.front;

import java.io.IOException;
import java.util.concurrent.Executor;
import org.glassfish.grizzly.Connection;
import org.glassfish.grizzly.Grizzly;
import org.glassfish.grizzly.IOEvent;
import org.glassfish.grizzly.IOStrategy;
import org.glassfish.grizzly.Transport;
import org.glassfish.grizzly.attributes.Attribute;
import org.glassfish.grizzly.strategies.SameThreadIOStrategy;
import org.glassfish.grizzly.threadpool.ThreadPoolConfig;

/**
 * Has the selector itself read a connection whose last request was for HLS. The adapter takes such
 * a request with no wait, so one of the server's threads would be woken only to wake a worker.
 */
@SuppressWarnings("rawtypes") // Grizzly's signatures.
record SelectorReads(IOStrategy server) implements IOStrategy {
  private static final Attribute<Boolean> CHOSEN =
      Grizzly.DEFAULT_ATTRIBUTE_BUILDER.createAttribute(SelectorReads.class.getName());

  /** Says whether the selector is to read a connection's next request. */
  static void choose(Connection<?> connection, boolean chosen) {
    CHOSEN.set(connection, chosen);
  }

  @Override
  public boolean executeIoEvent(Connection connection, IOEvent event) throws IOException {
    return executeIoEvent(connection, event, true);
  }

  @Override
  public boolean executeIoEvent(Connection connection, IOEvent event, boolean enabled)
      throws IOException {
    boolean here = event == IOEvent.READ && Boolean.TRUE.equals(CHOSEN.peek(connection));
    return (here ? SameThreadIOStrategy.getInstance() : server)
        .executeIoEvent(connection, event, enabled);
  }

  @Override
  public Executor getThreadPoolFor(Connection connection, IOEvent event) {
    return server.getThreadPoolFor(connection, event);
  }

  @Override
  public ThreadPoolConfig createDefaultWorkerPoolConfig(Transport transport) {
    return server.createDefaultWorkerPoolConfig(transport);
  }
}
