/**
 * Carries the cache's events to the tables, through persistent queues with idempotent consumers.
 * Uses Messaging, the tables and the cache's bean.
 */
@NullMarked
package org.lamina.node.journal;

import org.jspecify.annotations.NullMarked;
