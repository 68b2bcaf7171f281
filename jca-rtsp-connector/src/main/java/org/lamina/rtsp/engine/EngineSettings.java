package org.lamina.rtsp.engine;

import java.net.InetSocketAddress;
import java.nio.file.Path;

/**
 * What the adapter is started with.
 *
 * @param address where viewers connect
 * @param cacheDirectory where segment files live
 */
public record EngineSettings(InetSocketAddress address, Path cacheDirectory) {}
