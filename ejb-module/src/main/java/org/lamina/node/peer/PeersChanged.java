package org.lamina.node.peer;

/** A peer has been added, replaced or removed on this member, and that is committed. */
public record PeersChanged() {}
