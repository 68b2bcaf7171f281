/** The users of the console and the API, and their roles. Uses the group and the audit trail. */
@NullMarked
package org.lamina.node.user;

import org.jspecify.annotations.NullMarked;
