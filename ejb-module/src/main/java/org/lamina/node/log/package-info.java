/** Keeps floods out of the server's log. It uses nothing else of Lamina. */
@NullMarked
package org.lamina.node.log;

import org.jspecify.annotations.NullMarked;
