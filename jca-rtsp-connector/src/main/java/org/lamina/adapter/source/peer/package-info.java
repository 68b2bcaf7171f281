/**
 * The peer protocol of docs/internals/formats.md. A node is the taker on the connections that it
 * dials, and the giver on those that it accepts. It decides nothing: the beans say what to ask for
 * and what to offer.
 */
@NullMarked
package org.lamina.adapter.source.peer;

import org.jspecify.annotations.NullMarked;
