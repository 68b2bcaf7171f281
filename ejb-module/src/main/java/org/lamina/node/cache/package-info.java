/**
 * The planner behind its lock, the beans that bring it titles and fills, and the tables of what is
 * on disk. No call on a viewer's path touches the database. Uses the planner, the origins, the
 * policy, the queues, the audit trail and the group, and none of the features that build on it.
 */
@NullMarked
package org.lamina.node.cache;

import org.jspecify.annotations.NullMarked;
