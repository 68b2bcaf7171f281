/**
 * Serves the peers that dial this node: proves their secrets, answers their queries, and sends them
 * segments. The beans say what is offered. Uses the peer protocol, the store, and {@code
 * source.peer} for the registered peers.
 */
@NullMarked
package org.lamina.adapter.delivery.peer;

import org.jspecify.annotations.NullMarked;
