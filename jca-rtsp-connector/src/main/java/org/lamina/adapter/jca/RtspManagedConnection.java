package org.lamina.adapter.jca;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.ConnectionEvent;
import jakarta.resource.spi.ConnectionEventListener;
import jakarta.resource.spi.ConnectionRequestInfo;
import jakarta.resource.spi.LocalTransaction;
import jakarta.resource.spi.ManagedConnection;
import jakarta.resource.spi.ManagedConnectionMetaData;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.security.auth.Subject;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.MediaCommands;

/** A place in the container's pool, and the handles that are open on it. */
final class RtspManagedConnection implements ManagedConnection {
  private final RtspResourceAdapter adapter;
  private final List<ConnectionEventListener> listeners = new CopyOnWriteArrayList<>();
  private final Set<ConnectionHandle> handles = ConcurrentHashMap.newKeySet();
  private @Nullable PrintWriter logWriter;

  RtspManagedConnection(RtspResourceAdapter adapter) {
    this.adapter = adapter;
  }

  MediaCommands commandsFor(ConnectionHandle handle) {
    if (!handles.contains(handle)) {
      throw new IllegalStateException("the RTSP connection is closed");
    }
    return adapter.commands();
  }

  void close(ConnectionHandle handle) {
    if (handles.remove(handle)) {
      var event = new ConnectionEvent(this, ConnectionEvent.CONNECTION_CLOSED);
      event.setConnectionHandle(handle);
      listeners.forEach(listener -> listener.connectionClosed(event));
    }
  }

  @Override
  public Object getConnection(@Nullable Subject subject, @Nullable ConnectionRequestInfo request) {
    var handle = new ConnectionHandle(this);
    handles.add(handle);
    return handle;
  }

  @Override
  public void associateConnection(Object connection) throws ResourceException {
    if (!(connection instanceof ConnectionHandle handle)) {
      throw new ResourceException("not an RTSP connection: " + connection.getClass().getName());
    }
    handle.moveTo(this).handles.remove(handle);
    handles.add(handle);
  }

  @Override
  public void cleanup() {
    handles.clear();
  }

  @Override
  public void destroy() {
    cleanup();
  }

  @Override
  public void addConnectionEventListener(ConnectionEventListener listener) {
    listeners.add(listener);
  }

  @Override
  public void removeConnectionEventListener(ConnectionEventListener listener) {
    listeners.remove(listener);
  }

  @Override
  public XAResource getXAResource() throws ResourceException {
    throw new NotSupportedException("the RTSP adapter has no transactions");
  }

  @Override
  public LocalTransaction getLocalTransaction() throws ResourceException {
    throw new NotSupportedException("the RTSP adapter has no transactions");
  }

  @Override
  public ManagedConnectionMetaData getMetaData() throws ResourceException {
    throw new NotSupportedException("an RTSP connection has no user and no remote system");
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter logWriter) {
    this.logWriter = logWriter;
  }
}
