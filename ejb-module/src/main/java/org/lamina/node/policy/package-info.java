/**
 * The cache's policy: its record, its bean, its table and its history. Uses the settings' syntax,
 * the names of the planner's strategies, the audit trail, the group and the database.
 */
@NullMarked
package org.lamina.node.policy;

import org.jspecify.annotations.NullMarked;
