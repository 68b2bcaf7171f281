package org.lamina.rtsp.api;

import java.net.InetSocketAddress;

/**
 * Who asks.
 *
 * @param player the User-Agent header, or empty: the viewer's own text
 */
public record Viewer(InetSocketAddress address, String player) {}
