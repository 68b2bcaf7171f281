/** The table of web objects. Uses JPA and the store's records. */
@NullMarked
package org.lamina.node.web.table;

import org.jspecify.annotations.NullMarked;
