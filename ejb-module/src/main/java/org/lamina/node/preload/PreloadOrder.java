package org.lamina.node.preload;

import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;

/**
 * What an administrator asks to have preloaded.
 *
 * @param until how much of the title's start, or null for all of it
 * @param pin whether to pin it too; false leaves a pin as it is
 */
public record PreloadOrder(
    TitleName name, @Nullable MediaTime until, boolean offPeak, boolean pin) {}
