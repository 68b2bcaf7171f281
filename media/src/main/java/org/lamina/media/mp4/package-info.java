/**
 * MP4 files in a folder as a source of fills: their tables are read in place, and their samples put
 * into RTP packets. Everything here that touches a file runs on a worker.
 */
@NullMarked
package org.lamina.media.mp4;

import org.jspecify.annotations.NullMarked;
