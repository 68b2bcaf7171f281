package org.lamina.node.group;

/** A CDI event: an announcement may have been lost, so every topic is due to be read again. */
public record CatchUp() {}
