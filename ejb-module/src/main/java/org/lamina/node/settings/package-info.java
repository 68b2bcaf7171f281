/** The policy that an administrator edits while the node runs. Uses the tables. */
@NullMarked
package org.lamina.node.settings;

import org.jspecify.annotations.NullMarked;
