/**
 * Orders to fetch titles ahead of any viewer: their beans and their tables. Uses the cache, the
 * pins, the origins, the audit trail and the group.
 */
@NullMarked
package org.lamina.node.preload;

import org.jspecify.annotations.NullMarked;
