/**
 * Lamina as an origin's client: one RTSP session, its authentication and its media transport.
 * Everything here runs on the session's event loop. It dials only the host of the {@code Upstream}
 * that it is given.
 */
@NullMarked
package org.lamina.adapter.source.rtsp;

import org.jspecify.annotations.NullMarked;
