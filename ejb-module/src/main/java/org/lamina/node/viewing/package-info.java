/**
 * Viewings: those under way, their limits, their audit records and their history. Uses the cache,
 * the origins, the policy, the queues, the audit trail and the group.
 */
@NullMarked
package org.lamina.node.viewing;

import org.jspecify.annotations.NullMarked;
