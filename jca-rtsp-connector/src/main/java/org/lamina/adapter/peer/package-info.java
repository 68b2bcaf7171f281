/**
 * The wire of the peer protocol, as docs/internals/formats.md gives it: bodies, signatures, pieces
 * of segments, and TLS. A node fetches on the connections that it dials ({@code source.peer}) and
 * serves on those that it accepts ({@code delivery.peer}). Uses the RTSP messages and {@code
 * source.origin}.
 */
@NullMarked
package org.lamina.adapter.peer;

import org.jspecify.annotations.NullMarked;
