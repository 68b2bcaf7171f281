/**
 * The page of the preloads, and of the lists that order many at once. Uses the node's session beans
 * and the console's shared parts.
 */
@NullMarked
package org.lamina.web.console.preload;

import org.jspecify.annotations.NullMarked;
