/**
 * Lists of titles to preload: read from what people type and spreadsheets save, and ordered in the
 * background. Uses the preloads, the origins, the audit trail, {@code messaging} and the group.
 */
@NullMarked
package org.lamina.node.preload.list;

import org.jspecify.annotations.NullMarked;
