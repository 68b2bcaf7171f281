/**
 * The peers that an administrator registers or a group brings, and the tables about them. Uses the
 * cache, the origins, the secrets, the audit trail and the group.
 */
@NullMarked
package org.lamina.node.peer;

import org.jspecify.annotations.NullMarked;
