/**
 * Media files as a source that reads single layers: the transfer that all files share, and the
 * library. Uses the seam in {@code source}, the store, and the media module's {@code container} and
 * {@code outline}.
 */
@NullMarked
package org.lamina.adapter.source.file;

import org.jspecify.annotations.NullMarked;
