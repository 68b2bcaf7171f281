/**
 * Lists of titles to preload: read from what people type and spreadsheets save, and ordered in the
 * background. Uses the cache, the origins and the tables.
 */
@NullMarked
package org.lamina.node.preload.list;

import org.jspecify.annotations.NullMarked;
