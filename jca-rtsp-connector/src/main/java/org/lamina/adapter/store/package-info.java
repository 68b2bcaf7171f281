/**
 * Segment files: their format, their folder, and the mappings that viewings share. Every method
 * here may wait for the disk, so none is called on an event loop. Uses the media's frames.
 */
@NullMarked
package org.lamina.adapter.store;

import org.jspecify.annotations.NullMarked;
