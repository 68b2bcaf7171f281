/** A node's viewing history: fetched, read, replayed at several cache sizes, and put into words. */
@NullMarked
package org.lamina.lab.history;

import org.jspecify.annotations.NullMarked;
