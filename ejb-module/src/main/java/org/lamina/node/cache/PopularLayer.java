package org.lamina.node.cache;

import java.util.UUID;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.Standing;

/**
 * A row of the popularity table.
 *
 * @param member empty on a single node
 */
public record PopularLayer(UUID title, TitleName name, String member, Standing.Layer layer) {}
