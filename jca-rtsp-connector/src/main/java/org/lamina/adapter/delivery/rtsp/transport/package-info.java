/**
 * How a viewing's frames reach its viewer: RTP numbering and sender reports, the TCP and UDP
 * routes, the viewer's feedback and retransmission. All of it runs on the viewing's event loop.
 * Uses {@code congestion} and {@code udp}, and knows nothing of blocks.
 */
@NullMarked
package org.lamina.adapter.delivery.rtsp.transport;

import org.jspecify.annotations.NullMarked;
