/**
 * Who may watch: each origin's rules, the viewer accounts and signed addresses. Uses the origins,
 * the peers, the viewings, the group, the secrets and the audit trail.
 */
@NullMarked
package org.lamina.node.access;

import org.jspecify.annotations.NullMarked;
