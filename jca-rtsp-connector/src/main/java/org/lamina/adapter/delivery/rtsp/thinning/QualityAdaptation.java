package org.lamina.adapter.delivery.rtsp.thinning;

import java.util.List;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.media.layering.Layering;

/**
 * Chooses each GOP's pictures (Rejaie's quality adaptation). What the viewer has been sent ahead of
 * time is its buffer: that carries it over a heavy GOP, and is built up again by light ones. A
 * layer goes at once, but comes back only after a while and with rate to spare.
 */
final class QualityAdaptation {
  /** The part of a full buffer that is kept for bad times, and for the head of a long GOP. */
  private static final double RESERVE = 0.6;

  /** How late a frame may be planned. A block that is still arriving cannot be sent ahead. */
  private static final double SLACK = 0.25;

  private static final double ARRIVING_SLACK = 0.7;

  /** A layer comes back at a key frame, after this long, if so much of it fits. */
  private static final long HOLD_MICROS = 2_000_000;

  private static final double REFERENCE_ENTRY = 0.1;
  private static final double NON_REFERENCE_ENTRY = 0.25;

  /**
   * The rest of a GOP, which is never empty, and what there is to send it with.
   *
   * @param clock when the next byte would leave, in seconds after the key frame's time
   */
  record Situation(List<GopOutline.Step> rest, double clock, double rate, boolean arriving) {
    boolean isAtKeyFrame() {
      return rest.get(0).kind() == FramePriority.KEY;
    }

    double lead() {
      return rest.get(0).due() - clock;
    }
  }

  private final double reserve;
  private int layers = Integer.MAX_VALUE;
  private long droppedAt;
  private boolean whole = true;

  /**
   * @param buffer the seconds that a full one holds
   */
  QualityAdaptation(double buffer) {
    reserve = RESERVE * buffer;
  }

  /**
   * @param time the media time, in microseconds
   */
  PictureSelection choose(GopOutline gop, Situation now, long time) {
    PictureSelection all = PictureSelection.whole(gop);
    double lead = now.lead();
    double slack = now.arriving() ? ARRIVING_SLACK : SLACK;
    if (whole && fits(all, now, Math.max(lead / 2, lead) + SLACK / 2, 2 * SLACK)) {
      return all;
    }
    double surplus = lead > reserve ? lead - reserve : Math.min(0, lead / 2);
    PictureSelection chosen = all.largest(part -> fits(part, now, surplus, slack));
    if (chosen.layers() > layers && !mayAdd(chosen, now, time)) {
      chosen = chosen.first(chosen.within(layers));
    }
    if (gop.endsOpen() && chosen.count() < gop.head()) {
      // The next step down is far, so the buffer is spent before that is taken.
      PictureSelection head = all.first(gop.head());
      chosen = fits(head, now, Math.max(0, lead), slack) ? head : all.first(0);
    }
    droppedAt = chosen.layers() < layers ? time : droppedAt;
    layers = chosen.layers();
    whole = chosen.isWhole() && now.isAtKeyFrame();
    return chosen;
  }

  /** There is no limit any more, or the viewing has moved. */
  void reset() {
    layers = Integer.MAX_VALUE;
    whole = true;
  }

  /** The buffer does not count here, except for the first layer: it would soon be used up. */
  private boolean mayAdd(PictureSelection chosen, Situation now, long time) {
    int below = chosen.within(layers);
    double part = layers < Layering.REFERENCE_LAYERS ? REFERENCE_ENTRY : NON_REFERENCE_ENTRY;
    int entry = below + (int) Math.ceil(part * (chosen.within(layers + 1) - below));
    return now.isAtKeyFrame()
        && time - droppedAt >= HOLD_MICROS
        && (layers == 1
            || fits(PictureSelection.whole(chosen.gop()).first(entry), now, 0, Rates.UNLIMITED));
  }

  /**
   * @param surplus the seconds that it may take beyond the GOP's own
   */
  private static boolean fits(PictureSelection part, Situation now, double surplus, double slack) {
    GopOutline.Step first = now.rest().get(0);
    // A large key frame is late whatever follows it.
    double late = Math.max(slack, first.bytes() / now.rate() - now.lead() + SLACK / 2);
    double seconds = 0;
    for (GopOutline.Step step : now.rest()) {
      if (part.has(step.kind(), step.ordinal())) {
        seconds += step.bytes() / now.rate();
        if (now.clock() + seconds > step.due() + late) {
          return false;
        }
      }
    }
    return seconds <= part.gop().seconds() - first.due() + surplus;
  }
}
