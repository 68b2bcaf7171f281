/**
 * Sends to and consumes from the queues, for every feature that has one, and repeats their tasks.
 * Uses {@code database}.
 */
@NullMarked
package org.lamina.node.messaging;

import org.jspecify.annotations.NullMarked;
