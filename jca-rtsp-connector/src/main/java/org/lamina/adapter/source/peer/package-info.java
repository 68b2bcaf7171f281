/**
 * Fetches segments from peers, on one signed connection to each. It decides nothing: the beans say
 * what to ask for, block by block. Uses the peer protocol, {@code source.origin}, the store, and
 * the seam's {@code ReceivedBlocks}.
 */
@NullMarked
package org.lamina.adapter.source.peer;

import org.jspecify.annotations.NullMarked;
