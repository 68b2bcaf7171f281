/**
 * How registered origins are reached: their addresses and tokens, connections and TLS, and how this
 * node names itself to them. Uses the runtime and RTSP's headers.
 */
@NullMarked
package org.lamina.adapter.source.origin;

import org.jspecify.annotations.NullMarked;
