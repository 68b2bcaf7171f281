package org.lamina.node.view;

/**
 * A row of the popularity table.
 *
 * @param member empty on a single node
 */
public record PopularLayer(UUID title, TitleName name, String member, Standing.Layer layer) {}
