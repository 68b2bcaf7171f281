package org.lamina.adapter.engine;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.session.MulticastGroups;

/**
 * What the adapter is started with.
 *
 * @param address where viewers connect
 * @param cacheDirectory where segment files live
 * @param tls null if viewers have no port for TLS
 * @param trusted a PEM file of issuers for rtsps origins, besides the Java runtime's
 * @param groups null if the node does not multicast
 * @param udpOffload whether the kernel may be handed many UDP packets as one
 */
public record EngineSettings(
    InetSocketAddress address,
    Path cacheDirectory,
    @Nullable TlsPort tls,
    @Nullable Path trusted,
    @Nullable MulticastGroups groups,
    boolean udpOffload) {}
