/** The UDP sockets of RTP tracks. Uses {@code runtime} and {@code rtsp}. */
@NullMarked
package org.lamina.adapter.udp;

import org.jspecify.annotations.NullMarked;
