/**
 * This node as a member of a deployment group: who else is there, and what they tell each other.
 * Payara's Data Grid does the work, and only this package sees it. It uses no other of the node's.
 */
@NullMarked
package org.lamina.node.group;

import org.jspecify.annotations.NullMarked;
