/**
 * The library's MP4 files as a source that reads single layers. Uses the seam in {@code source},
 * the store, and the media module's {@code mp4}.
 */
@NullMarked
package org.lamina.adapter.source.file;

import org.jspecify.annotations.NullMarked;
