package org.lamina.rtsp.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What an origin says a title is. Two are equal when the media they describe is interchangeable.
 *
 * @param media the SDP's media sections, without addresses or anything that differs by session
 * @param duration null for a source with no end, which is relayed and never stored
 */
public record Description(String media, @Nullable MediaTime duration) {
  /** Equal for equal descriptions, on every node. */
  public String digest() {
    return UUID.nameUUIDFromBytes(
            (media + (duration == null ? "" : duration.micros())).getBytes(UTF_8))
        .toString();
  }
}
