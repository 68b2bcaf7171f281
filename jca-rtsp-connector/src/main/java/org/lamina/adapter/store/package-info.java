/**
 * The cache's folder: its segment files, the mappings of them that viewings share, and the budget
 * and spill files for what fills hold. All but {@link FillMemory} may wait for the disk, and so is
 * not called on an event loop. Uses the media module.
 */
@NullMarked
package org.lamina.adapter.store;

import org.jspecify.annotations.NullMarked;
