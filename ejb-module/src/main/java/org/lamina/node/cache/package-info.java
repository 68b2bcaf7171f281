/**
 * The session beans around the planner: they take the planner's lock, carry out the effects outside
 * it, and tell the journal by CDI events. No call on a viewer's path touches the database.
 */
@NullMarked
package org.lamina.node.cache;

import org.jspecify.annotations.NullMarked;
