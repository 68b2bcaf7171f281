/** Keeps floods and secrets out of the server's log. Uses nothing else of the node. */
@NullMarked
package org.lamina.node.log;

import org.jspecify.annotations.NullMarked;
