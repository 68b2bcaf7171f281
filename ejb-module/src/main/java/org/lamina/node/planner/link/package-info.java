/**
 * The arithmetic of the links to origins: what crosses them, what they can carry, and what is left
 * for web downloads. Plain Java, told the time, and not thread-safe; it uses no other package.
 */
@NullMarked
package org.lamina.node.planner.link;

import org.jspecify.annotations.NullMarked;
