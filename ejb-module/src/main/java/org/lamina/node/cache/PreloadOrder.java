package org.lamina.node.cache;

import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.TitleName;

/**
 * What an administrator asks to have preloaded.
 *
 * @param until how much of the title's start, or null for all of it
 * @param pin whether to pin it too; false leaves a pin as it is
 */
public record PreloadOrder(
    TitleName name, @Nullable MediaTime until, boolean offPeak, boolean pin) {}
