package org.lamina.web.api;

import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.snapshot.Preload;

/** A preload. Its id is its title's. */
public record PreloadJson(
    UUID id,
    String origin,
    String path,
    double seconds,
    String when,
    String state,
    double progress,
    @Nullable String cause) {
  static PreloadJson of(Preload preload) {
    return new PreloadJson(
        preload.title(),
        preload.name().origin(),
        preload.name().maskedPath(),
        preload.until().seconds(),
        preload.offPeak() ? PreloadBody.OFF_PEAK : PreloadBody.NOW,
        preload.state().name().toLowerCase(Locale.ROOT),
        preload.completion(),
        preload.cause().isEmpty() ? null : preload.cause());
  }
}
