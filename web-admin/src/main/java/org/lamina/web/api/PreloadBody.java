package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.preload.PreloadOrder;
import org.lamina.node.settings.InvalidSetting;

/** The body of a POST of a preload. */
public record PreloadBody(
    @Schema(description = "The origin's name") @NotNull String origin,
    @Schema(description = "What follows the origin's name and its slash") @NotNull String path,
    @Schema(description = "Only so much of its start") @Nullable Double seconds,
    @Schema(
            enumeration = {NOW, OFF_PEAK},
            defaultValue = NOW)
        @Pattern(
            regexp = NOW + "|" + OFF_PEAK,
            message = "must be one of: " + NOW + ", " + OFF_PEAK)
        @Nullable String when,
    @Schema(description = "Pins the title too") boolean pin) {
  static final String NOW = "now";
  static final String OFF_PEAK = "off-peak";
  private static final double MIN_SECONDS = 0.1;

  /** The adapter checks the rest of the path, as it does for a viewer. */
  PreloadOrder toOrder() {
    // An origin may well answer for it, but viewers would ask for another title.
    if (path.startsWith("/") || path.regionMatches(true, 0, "rtsp://", 0, 7)) {
      throw new InvalidSetting(
          "path must be what follows the origin's name and its slash, such as talks/a.mp4");
    }
    if (!UTF_8.newEncoder().canEncode(path)) {
      throw new InvalidSetting("path must be valid Unicode");
    }
    if (seconds != null && seconds < MIN_SECONDS) {
      throw new InvalidSetting(
          "seconds must be at least " + MIN_SECONDS + ", or be left out for the whole title");
    }
    MediaTime until = seconds == null ? null : MediaTime.ofSeconds(seconds);
    return new PreloadOrder(new TitleName(origin, path), until, OFF_PEAK.equals(when), pin);
  }
}
