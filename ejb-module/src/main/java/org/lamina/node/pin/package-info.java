/**
 * Pinned titles, and their old versions that are set aside. Uses the cache, the origins, the audit
 * trail and the group.
 */
@NullMarked
package org.lamina.node.pin;

import org.jspecify.annotations.NullMarked;
