/**
 * Answers a viewer's request from the store and the origin, on the caller's thread. Uses the rules,
 * the store and fetch, and no container.
 */
@NullMarked
package org.lamina.node.webcache.serve;

import org.jspecify.annotations.NullMarked;
