package org.lamina.node.view;

import java.util.UUID;
import org.lamina.rtsp.api.TitleName;

/**
 * A row of the popularity table.
 *
 * @param member empty on a single node
 */
public record PopularLayer(UUID title, TitleName name, String member, Standing.Layer layer) {}
