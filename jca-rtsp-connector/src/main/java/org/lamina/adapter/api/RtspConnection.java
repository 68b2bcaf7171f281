package org.lamina.adapter.api;

/** An outbound connection to the adapter. */
public interface RtspConnection extends MediaCommands, AutoCloseable {
  @Override
  void close();
}
