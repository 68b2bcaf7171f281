/** The node's answers to MicroProfile Health. Uses the cache. */
@NullMarked
package org.lamina.node.health;

import org.jspecify.annotations.NullMarked;
