/**
 * The registered origins: checked, kept in memory and recorded in their table. Uses the settings'
 * syntax, secrets, the audit trail, the group, the database and the adapter's API.
 */
@NullMarked
package org.lamina.node.origin;

import org.jspecify.annotations.NullMarked;
