package org.lamina.node.cache;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.snapshot.TitleSummary;

/**
 * A title as the tables have it, summed over the members of a group.
 *
 * @param popularity of its base layer
 */
public record ListedTitle(
    UUID id,
    TitleName name,
    MediaTime duration,
    long cachedBytes,
    double popularity,
    boolean pinned) {
  /** Names sort from A to Z, and the other keys from the greatest down. */
  public enum Order {
    NAME,
    SIZE,
    POPULARITY,
    DURATION
  }

  /**
   * Which titles to list.
   *
   * @param text that their name must contain, in any case; empty for all
   * @param origin empty for all
   */
  public record Search(String text, String origin, Order order, boolean reversed) {
    /**
     * Empty unless {@code order} names an {@link Order} in lower case. A leading minus reverses the
     * order.
     */
    public static Optional<Search> of(String text, String origin, String order) {
      boolean reversed = order.startsWith("-");
      return Stream.of(Order.values())
          .filter(
              known ->
                  known.name().toLowerCase(Locale.ROOT).equals(order.substring(reversed ? 1 : 0)))
          .findFirst()
          .map(known -> new Search(text, origin, known, reversed));
    }
  }

  /** The title's summary on a member that holds none of its blocks. */
  public TitleSummary withNothingHeld() {
    return new TitleSummary(
        id,
        name,
        duration,
        0,
        pinned,
        0,
        0,
        List.of(new TitleSummary.Layer(0, 0, popularity, false, List.of())),
        List.of());
  }
}
