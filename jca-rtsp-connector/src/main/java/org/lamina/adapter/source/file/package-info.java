/** The library's files as a source. Uses the MP4 reader of the media module. */
@NullMarked
package org.lamina.adapter.source.file;

import org.jspecify.annotations.NullMarked;
