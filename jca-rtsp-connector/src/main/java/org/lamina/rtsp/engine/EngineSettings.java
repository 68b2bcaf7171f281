package org.lamina.rtsp.engine;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the adapter is started with.
 *
 * @param address where viewers connect
 * @param cacheDirectory where segment files live
 * @param tls null if viewers have no port for TLS
 * @param trusted a PEM file of issuers for rtsps origins, besides the Java runtime's
 */
public record EngineSettings(
    InetSocketAddress address, Path cacheDirectory, @Nullable TlsPort tls, @Nullable Path trusted) {
  public EngineSettings(InetSocketAddress address, Path cacheDirectory) {
    this(address, cacheDirectory, null, null);
  }
}
