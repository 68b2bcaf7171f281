package org.lamina.node.planner.snapshot;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A CDI event: the cache's index changed, and the table has to follow. It names the place and not
 * the change, so that writing it twice or out of order does no harm.
 *
 * @param block a block's number, or null when the title came, went or changed as a whole
 */
public record CacheChange(UUID title, @Nullable Integer block) {}
