package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.preload.PreloadOrder;
import org.lamina.node.settings.FieldType;
import org.lamina.node.settings.InvalidSetting;

/** The body of a POST of a preload. A null counts as a missing field. */
record PreloadForm(Map<String, @Nullable Object> fields) {
  static final String NOW = "now";
  static final String OFF_PEAK = "off-peak";

  private static final List<String> KNOWN = List.of("origin", "path", "seconds", "when", "pin");
  private static final double MIN_SECONDS = 0.1;

  PreloadOrder toOrder() {
    for (String field : fields.keySet()) {
      if (!KNOWN.contains(field)) {
        throw InvalidSetting.unknownField(field, KNOWN);
      }
    }
    return new PreloadOrder(
        new TitleName(required("origin"), path()),
        until(),
        offPeak(),
        Objects.equals(value("pin", FieldType.FLAG), true));
  }

  /** The adapter checks the rest, as it does for a viewer. */
  private String path() {
    String path = required("path");
    // An origin may well answer for it, but viewers would ask for another title.
    if (path.startsWith("/") || path.regionMatches(true, 0, "rtsp://", 0, 7)) {
      throw new InvalidSetting(
          "path must be what follows the origin's name and its slash, such as talks/a.mp4");
    }
    if (!UTF_8.newEncoder().canEncode(path)) {
      throw new InvalidSetting("path must be valid Unicode");
    }
    return path;
  }

  private @Nullable MediaTime until() {
    Double seconds = (Double) value("seconds", FieldType.DOUBLE);
    if (seconds != null && seconds < MIN_SECONDS) {
      throw new InvalidSetting(
          "seconds must be at least " + MIN_SECONDS + ", or be left out for the whole title");
    }
    return seconds == null ? null : MediaTime.ofSeconds(seconds);
  }

  private boolean offPeak() {
    Object when = value("when", FieldType.TEXT);
    if (when != null && !when.equals(NOW) && !when.equals(OFF_PEAK)) {
      throw new InvalidSetting("when must be one of: " + NOW + ", " + OFF_PEAK);
    }
    return OFF_PEAK.equals(when);
  }

  private String required(String field) {
    String text = (String) value(field, FieldType.TEXT);
    if (text == null) {
      throw new InvalidSetting(field + " is required");
    }
    return text;
  }

  private @Nullable Object value(String field, FieldType type) {
    Object value = fields.get(field);
    return value == null ? null : type.accept(field, value);
  }
}
