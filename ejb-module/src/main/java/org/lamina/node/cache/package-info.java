/**
 * The session bean between the adapter and the planner: it takes the planner's lock, carries out
 * the effects outside it, and tells the journal by CDI events. No call on a viewer's path touches
 * the database.
 */
@NullMarked
package org.lamina.node.cache;

import org.jspecify.annotations.NullMarked;
