/**
 * Session descriptions (RFC 4566): read from origins, written for viewers. Uses {@code rtp}, {@code
 * time} and {@code title}.
 */
@NullMarked
package org.lamina.media.sdp;

import org.jspecify.annotations.NullMarked;
