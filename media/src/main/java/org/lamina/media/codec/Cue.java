package org.lamina.media.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A subtitle. Its payload has the milliseconds since its start and those that it lasts, in 32 bits
 * each, and then its text in UTF-8. One that lasts long is repeated, with the same start and end.
 *
 * @param start in microseconds on the title's timeline, like its end
 * @param text plain, with no empty line
 */
public record Cue(long start, long end, String text) {
  private static final int HEADER = 2 * Integer.BYTES;

  /** Empty if the unit has no text. */
  public static Optional<Cue> of(AccessUnit unit) {
    if (unit.parts().isEmpty() || unit.parts().get(0).length <= HEADER) {
      return Optional.empty();
    }
    ByteBuffer payload = ByteBuffer.wrap(unit.parts().get(0));
    long start = Math.max(0, unit.track().micros(unit.ticks()) - 1000L * payload.getInt());
    long end = start + 1000L * Math.max(0, payload.getInt());
    String text =
        UTF_8
            .decode(payload)
            .toString()
            .lines()
            .filter(line -> !line.isBlank())
            .collect(Collectors.joining("\n"));
    return text.isEmpty() ? Optional.empty() : Optional.of(new Cue(start, end, text));
  }

  /** Both times are milliseconds. */
  public static byte[] payload(int sinceStart, int duration, byte[] text) {
    return ByteBuffer.allocate(HEADER + text.length)
        .putInt(sinceStart)
        .putInt(duration)
        .put(text)
        .array();
  }
}
