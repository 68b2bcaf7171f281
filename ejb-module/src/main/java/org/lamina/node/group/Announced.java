package org.lamina.node.group;

/** Another member may have changed the topic's tables: read them again. Repeats must do no harm. */
public record Announced(String topic) {}
