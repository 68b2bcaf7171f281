package org.lamina.media.hls;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A segment as a media playlist has it.
 *
 * @param clock when it was recorded; only for a recording's first, and the first after each gap
 */
public record Listed(Cut from, Cut to, long micros, @Nullable Instant clock) {}
