/**
 * Records administrative changes and refused attempts. Uses only the database, the queues and the
 * group, so that every feature may use it.
 */
@NullMarked
package org.lamina.node.audit;

import org.jspecify.annotations.NullMarked;
