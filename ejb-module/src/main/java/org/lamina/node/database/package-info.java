/** The connection pool, and the locks and text rules that all tables share. Uses {@code group}. */
@NullMarked
package org.lamina.node.database;

import org.jspecify.annotations.NullMarked;
