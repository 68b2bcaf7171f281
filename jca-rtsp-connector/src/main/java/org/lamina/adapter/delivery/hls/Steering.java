package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.TimeUnit.SECONDS;

import org.jspecify.annotations.Nullable;
import org.lamina.media.hls.Cut;
import org.lamina.media.hls.SegmentName;

/**
 * Leads a browser from a listed segment to one that suits what it has just been sent. Instants are
 * those of {@link System#nanoTime}.
 *
 * <p>After a seek or a change of variant it needs a key frame. And a miss from an origin that sends
 * in real time takes as long in any variant, which a player takes for a narrow link: while it keeps
 * up with such a fill, it gets all layers.
 */
final class Steering {
  /** A segment that waited for this share of its length was held up by its fill. */
  private static final double HELD_UP = 0.15;

  /** A player that asks this share of a segment after the fill had it has a link that is slower. */
  private static final double BEHIND = 0.5;

  private static final long SLACK_NANOS = 200_000_000;
  private static final long NARROW_NANOS = SECONDS.toNanos(30);
  private static final long LAST_SEGMENT_MILLIS = 2000;

  private final boolean browser;
  private final boolean stockOrigin;
  private final int allLayers;
  private @Nullable SegmentName last;
  private int lastLayers;
  private boolean lastWhole;
  private long waitedNanos;
  private long waitedUntil;
  private @Nullable Long narrowUntil;

  /** {@code stockOrigin}: whether the title's fills take as long for any number of layers. */
  Steering(boolean browser, boolean stockOrigin, int allLayers) {
    this.browser = browser;
    this.stockOrigin = stockOrigin;
    this.allLayers = allLayers;
  }

  /** The segment to send for one that is asked for: itself, or one to redirect to. */
  SegmentName choose(SegmentName asked, boolean mayThin, boolean capped, long now) {
    if (!asked.rendition().isLayered() || asked.entry() != SegmentName.Entry.LISTED) {
      return asked;
    }
    boolean all = !mayThin || (browser && stockOrigin && !capped && keepsUp(asked, now));
    int layers = all ? allLayers : asked.rendition().layers();
    boolean follows =
        last != null
            && lastWhole
            && layers == lastLayers
            && last.rendition().equals(asked.rendition())
            && last.to().equals(asked.from());
    if (last == null || !last.from().equals(asked.from())) {
      waitedNanos = 0;
    }
    last = asked;
    lastLayers = layers;
    lastWhole = true;
    if (browser && !follows && !asked.from().equals(Cut.START)) {
      return asked.instead(layers, SegmentName.Entry.FRESH);
    }
    return layers == asked.rendition().layers()
        ? asked
        : asked.instead(layers, SegmentName.Entry.CONTINUED);
  }

  /** A segment has waited for its fill. */
  void waited(SegmentName segment, long nanos, long now) {
    if (isLast(segment)) {
      waitedNanos += nanos;
      waitedUntil = now;
    }
  }

  /** A segment has not reached the player as it was asked for. */
  void brokeOff(SegmentName segment) {
    lastWhole &= !isLast(segment);
  }

  private boolean isLast(SegmentName segment) {
    return last != null && segment.rendition().isLayered() && segment.from().equals(last.from());
  }

  private boolean keepsUp(SegmentName asked, long now) {
    if (last == null || !(last.to().equals(asked.from()) || last.from().equals(asked.from()))) {
      return false;
    }
    double length =
        1e6
            * (last.to().equals(Cut.END)
                ? LAST_SEGMENT_MILLIS
                : last.to().line() - last.from().line());
    if (waitedNanos < HELD_UP * length) {
      return false;
    }
    boolean behind = now - waitedUntil > BEHIND * length + SLACK_NANOS;
    if (behind && lastLayers == allLayers) {
      narrowUntil = now + NARROW_NANOS;
    }
    return !behind && (narrowUntil == null || now - narrowUntil > 0);
  }
}
