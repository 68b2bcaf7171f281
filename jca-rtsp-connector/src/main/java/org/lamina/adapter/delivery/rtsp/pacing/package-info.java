/**
 * The send path: one viewing's way through the blocks, paced on a shared tick and renumbered for
 * its viewer. Everything but {@link BlockSupply} runs on the viewing's event loop, and never waits.
 */
@NullMarked
package org.lamina.adapter.delivery.rtsp.pacing;

import org.jspecify.annotations.NullMarked;
