package org.lamina.media.hls;

import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The last part of a media segment's address. With the edition, it settles the segment's bytes.
 *
 * @param literal whether it has just its layers even if a cut is inside a GOP; see {@link
 *     SegmentCutter.Need#MORE_LAYERS}
 * @param lossy whether it may lack pictures that a fill has lost; only then its bytes can differ
 */
public record SegmentName(
    Rendition rendition, Cut from, Cut to, Entry entry, boolean literal, boolean lossy) {
  private static final String CUT = "\\d{1,12}\\.\\d{1,9}";
  private static final Pattern NAME =
      Pattern.compile("(\\w+)-(" + CUT + ")-(" + CUT + "|end)(-[ck]|)(-f|)(-l|)\\.(\\w+)");

  /** What the player has decoded before it. */
  public enum Entry {
    /** The segment before, as far as the playlist knows. */
    LISTED(""),
    /** The segment before, as the redirection to it has made sure. */
    CONTINUED("-c"),
    /** Nothing, so it starts with a key frame and has no picture that refers past that. */
    FRESH("-k");

    private final String suffix;

    Entry(String suffix) {
      this.suffix = suffix;
    }
  }

  /** As a playlist has it. */
  public SegmentName(Rendition rendition, Cut from, Cut to) {
    this(rendition, from, to, Entry.LISTED, false, false);
  }

  /**
   * Reads what {@link #toString} made; empty unless it can be a segment of one of the renditions.
   */
  public static Optional<SegmentName> parse(
      String name, Function<String, Optional<Rendition>> renditions) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return Optional.empty();
    }
    Entry entry =
        parts.group(4).isEmpty()
            ? Entry.LISTED
            : parts.group(4).equals(Entry.FRESH.suffix) ? Entry.FRESH : Entry.CONTINUED;
    return renditions
        .apply(parts.group(1))
        .map(
            rendition ->
                new SegmentName(
                    rendition,
                    Cut.parse(parts.group(2)),
                    Cut.parse(parts.group(3)),
                    entry,
                    !parts.group(5).isEmpty(),
                    !parts.group(6).isEmpty()))
        .filter(
            segment -> segment.from.line() < segment.to.line() && segment.toString().equals(name));
  }

  /** The same footage, for a player that is led there. */
  public SegmentName instead(int layers, Entry how) {
    return new SegmentName(rendition.withLayers(layers), from, to, how, false, lossy);
  }

  /** The same with the fewer layers that there are to be had. */
  public SegmentName reducedTo(int layers) {
    return new SegmentName(rendition.withLayers(layers), from, to, redirected(), true, lossy);
  }

  /** The same with whatever pictures a fill brings. */
  public SegmentName withLosses() {
    return new SegmentName(rendition, from, to, redirected(), literal, true);
  }

  private Entry redirected() {
    return entry == Entry.LISTED ? Entry.CONTINUED : entry;
  }

  @Override
  public String toString() {
    return rendition
        + "-"
        + from
        + "-"
        + to
        + entry.suffix
        + (literal ? "-f" : "")
        + (lossy ? "-l." : ".")
        + rendition.kind().extension();
  }
}
