/**
 * From an origin's packets to blocks on the title's timeline. {@link BlockBuilder} chains the
 * steps: assemble frames, place them in time, check the place, find a clean start, cut. No socket,
 * file or thread is touched here.
 */
@NullMarked
package org.lamina.media.timeline;

import org.jspecify.annotations.NullMarked;
