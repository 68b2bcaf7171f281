/**
 * Takes note of administrative changes and refused attempts. Uses no other package of the node, so
 * that all may use it; the tables and the journal fetch what it has noted.
 */
@NullMarked
package org.lamina.node.audit;

import org.jspecify.annotations.NullMarked;
