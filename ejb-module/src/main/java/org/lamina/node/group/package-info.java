/**
 * This node as a member of a deployment group: who else is there, and what they ask each other.
 * Payara's Data Grid carries it, and only this package sees the grid. Uses only {@code settings}.
 */
@NullMarked
package org.lamina.node.group;

import org.jspecify.annotations.NullMarked;
