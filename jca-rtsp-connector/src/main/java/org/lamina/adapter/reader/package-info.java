/**
 * Gives each viewing its blocks, whatever its protocol and its pace: from disk, from a fill as they
 * arrive, or from a peer's fetch. Uses the API, the store and {@code source}'s received blocks, and
 * no event loop or socket.
 */
@NullMarked
package org.lamina.adapter.reader;

import org.jspecify.annotations.NullMarked;
