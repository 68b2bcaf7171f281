/**
 * The tables in PostgreSQL, and the beans that read and write them, each call in a transaction of
 * its own. Uses JPA, the views and the adapter's API.
 */
@NullMarked
package org.lamina.node.table;

import org.jspecify.annotations.NullMarked;
