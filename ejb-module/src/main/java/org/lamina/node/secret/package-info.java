/**
 * Encrypts the secrets that tables hold, with a key from outside the database. Uses only the node's
 * configuration and its name in the group.
 */
@NullMarked
package org.lamina.node.secret;

import org.jspecify.annotations.NullMarked;
