/**
 * Answers a viewer's request from the store and the origin, with no thread for one that waits. Uses
 * the rules, the store, fetch and the adapter's API, and no container.
 */
@NullMarked
package org.lamina.node.webcache.serve;

import org.jspecify.annotations.NullMarked;
