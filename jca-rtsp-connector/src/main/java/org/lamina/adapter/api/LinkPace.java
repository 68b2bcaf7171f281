package org.lamina.adapter.api;

import java.time.Duration;
import java.util.OptionalLong;

/**
 * How a source that sets its own pace is to go on.
 *
 * @param pause after which it asks again; zero if it may read on
 * @param bitsPerSecond the most that its link takes at present, if there is a limit
 */
public record LinkPace(Duration pause, OptionalLong bitsPerSecond) {
  public static final LinkPace FREE = new LinkPace(Duration.ZERO, OptionalLong.empty());
}
