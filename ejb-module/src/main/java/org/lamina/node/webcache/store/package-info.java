/** The stored web objects: their index, its eviction, and their files. Uses the rules. */
@NullMarked
package org.lamina.node.webcache.store;

import org.jspecify.annotations.NullMarked;
