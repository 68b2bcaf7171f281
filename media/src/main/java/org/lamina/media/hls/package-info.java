/**
 * HLS (RFC 8216) as functions of a title and its blocks: what is offered, the playlists, where
 * segments are cut, and their bytes. docs/internals/hls.md has the reasons. Uses {@code fmp4}, and
 * the packages of frames, blocks and time.
 */
@NullMarked
package org.lamina.media.hls;

import org.jspecify.annotations.NullMarked;
