/**
 * The media module: time, codecs, frames, layers, segments and MP4, with no socket and no
 * container. This package has only the refusal of a request, which all modules share, and uses
 * nothing.
 */
@NullMarked
package org.lamina.media;

import org.jspecify.annotations.NullMarked;
