package org.lamina.node.plan;

import org.lamina.rtsp.api.MediaTime;

/**
 * What the administrator has set.
 *
 * @param window how far ahead of a viewing missing blocks are fetched
 */
public record Rules(long cacheBytes, MediaTime window) {}
