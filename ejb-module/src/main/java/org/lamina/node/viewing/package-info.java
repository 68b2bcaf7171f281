/** Viewings: those under way, their audit records and their history. */
@NullMarked
package org.lamina.node.viewing;

import org.jspecify.annotations.NullMarked;
