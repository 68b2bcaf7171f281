package org.lamina.adapter.jca;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionManager;
import jakarta.resource.spi.ConnectionRequestInfo;
import jakarta.resource.spi.ManagedConnection;
import jakarta.resource.spi.ManagedConnectionFactory;
import jakarta.resource.spi.ResourceAdapter;
import jakarta.resource.spi.ResourceAdapterAssociation;
import java.io.PrintWriter;
import java.io.Serial;
import java.util.Objects;
import java.util.Set;
import javax.security.auth.Subject;
import org.jspecify.annotations.Nullable;

/** Makes the pool's connections. They hold nothing but the way to the adapter, so all are alike. */
public final class RtspManagedConnectionFactory
    implements ManagedConnectionFactory, ResourceAdapterAssociation {
  @Serial private static final long serialVersionUID = 1L;

  private transient @Nullable RtspResourceAdapter adapter;
  private transient @Nullable PrintWriter logWriter;

  @Override
  public Object createConnectionFactory(ConnectionManager pool) {
    return new PooledConnections(this, pool);
  }

  @Override
  public Object createConnectionFactory() throws ResourceException {
    throw new NotSupportedException("the RTSP adapter runs only in a container");
  }

  @Override
  public ManagedConnection createManagedConnection(
      @Nullable Subject subject, @Nullable ConnectionRequestInfo request) throws ResourceException {
    if (adapter == null) {
      throw new ResourceException("the connection factory belongs to no RTSP adapter");
    }
    return new RtspManagedConnection(adapter);
  }

  @Override
  @SuppressWarnings("rawtypes") // The interface's own signature.
  public @Nullable ManagedConnection matchManagedConnections(
      Set candidates, @Nullable Subject subject, @Nullable ConnectionRequestInfo request) {
    for (Object candidate : candidates) {
      if (candidate instanceof RtspManagedConnection connection) {
        return connection;
      }
    }
    return null;
  }

  @Override
  public @Nullable ResourceAdapter getResourceAdapter() {
    return adapter;
  }

  @Override
  public void setResourceAdapter(ResourceAdapter adapter) throws ResourceException {
    if (!(adapter instanceof RtspResourceAdapter rtsp)) {
      throw new ResourceException("not the RTSP adapter: " + adapter.getClass().getName());
    }
    this.adapter = rtsp;
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter logWriter) {
    this.logWriter = logWriter;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RtspManagedConnectionFactory that
        && Objects.equals(adapter, that.adapter);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(adapter);
  }
}
