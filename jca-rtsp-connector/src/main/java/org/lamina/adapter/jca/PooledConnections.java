package org.lamina.adapter.jca;

import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionManager;
import java.io.Serial;
import javax.naming.Reference;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.adapter.api.RtspConnectionFactory;

/** The factory that beans are given: it draws on the container's pool. */
public final class PooledConnections implements RtspConnectionFactory, AutoCloseable {
  @Serial private static final long serialVersionUID = 1L;

  private final RtspManagedConnectionFactory factory;
  private final ConnectionManager pool;
  private @Nullable Reference reference;

  PooledConnections(RtspManagedConnectionFactory factory, ConnectionManager pool) {
    this.factory = factory;
    this.pool = pool;
  }

  @Override
  public RtspConnection getConnection() throws ResourceException {
    return (RtspConnection) pool.allocateConnection(factory, null);
  }

  /** Closes the RTSP port for good, and returns once the beans have heard of the last viewing. */
  @Override
  public void close() {
    if (factory.getResourceAdapter() instanceof RtspResourceAdapter adapter) {
      adapter.drain();
    }
  }

  @Override
  public @Nullable Reference getReference() {
    return reference;
  }

  @Override
  public void setReference(Reference reference) {
    this.reference = reference;
  }
}
