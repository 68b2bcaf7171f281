package org.lamina.media.title;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;

/**
 * What an origin says a title is. Two are equal when the media they describe is interchangeable,
 * whatever their validity and labels.
 *
 * @param media the SDP's media sections, without addresses or anything that differs by session; for
 *     a recording, after a line with its clock times
 * @param duration null for a source with no end, which is relayed and never stored
 */
public record Description(String media, @Nullable MediaTime duration, Validity validity) {
  /**
   * Attributes whose names start so tell viewers and administrators of a title. They do not tell
   * editions apart, so a cached copy outlasts a change in them.
   */
  public static final String LABEL = "x-lamina-label";

  private static final Pattern LABEL_LINE = Pattern.compile("(?m)^a=" + LABEL + ".*\\R");

  /** Some lines of a description without those of a {@link #LABEL}. */
  public static String withoutLabels(String lines) {
    return lines.contains(LABEL) ? LABEL_LINE.matcher(lines).replaceAll("") : lines;
  }

  public Description with(Validity other) {
    return new Description(media, duration, other);
  }

  /** Equal for equal descriptions, on every node. */
  public String digest() {
    return UUID.nameUUIDFromBytes(
            (withoutLabels(media) + (duration == null ? "" : duration.micros())).getBytes(UTF_8))
        .toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Description that
        && (media.equals(that.media) || withoutLabels(media).equals(withoutLabels(that.media)))
        && Objects.equals(duration, that.duration);
  }

  @Override
  public int hashCode() {
    return Objects.hash(withoutLabels(media), duration);
  }
}
