/**
 * What all fills have in common, whatever their source: the buffer that viewings read, the offering
 * and storing of blocks, and the reports to the beans. Uses the seam and the store, and no kind of
 * source.
 */
@NullMarked
package org.lamina.adapter.source.fill;

import org.jspecify.annotations.NullMarked;
