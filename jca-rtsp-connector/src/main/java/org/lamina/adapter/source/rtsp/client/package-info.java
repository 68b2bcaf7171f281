/**
 * Lamina as an origin's RTSP client: one session, its authentication and its media transport.
 * Everything here runs on the session's event loop, and dials only registered servers. Uses {@code
 * source.origin} and the RTSP messages.
 */
@NullMarked
package org.lamina.adapter.source.rtsp.client;

import org.jspecify.annotations.NullMarked;
