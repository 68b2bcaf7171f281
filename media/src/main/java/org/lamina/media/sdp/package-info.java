/** Session descriptions (RFC 4566): read from origins, written for viewers. Uses the messages. */
@NullMarked
package org.lamina.media.sdp;

import org.jspecify.annotations.NullMarked;
