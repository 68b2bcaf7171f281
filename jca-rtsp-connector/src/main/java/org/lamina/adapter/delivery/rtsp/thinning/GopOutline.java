package org.lamina.adapter.delivery.rtsp.thinning;

import java.util.ArrayList;
import java.util.List;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.PictureOrder;
import org.lamina.media.frame.DecodeClock;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;

/**
 * The sizes and times of one GOP's frames. It reads none of their data, whose file may be closed.
 *
 * @param seconds the GOP's length
 * @param head how many reference pictures are in layer 1
 * @param endsOpen whether layer 1 must be sent whole or not at all: see {@link PictureOrder}
 */
record GopOutline(
    List<Step> steps,
    double seconds,
    int references,
    int head,
    int nonReferences,
    boolean endsOpen) {
  /** IP and UDP headers, less the framing that a frame's length includes. */
  private static final int HEADERS = 24;

  private static final int USUAL_PACKET = 1400;

  /**
   * @param due seconds after the key frame's time
   * @param ordinal how many of its kind come before it
   */
  record Step(FramePriority kind, int ordinal, double due, int bytes) {}

  static int cost(Frame frame) {
    return frame.length() + HEADERS * (1 + frame.length() / USUAL_PACKET);
  }

  /**
   * @param frames from the key frame on, in sending order
   * @param end the next key frame's time
   * @param layers how many layers they were taken from
   */
  static GopOutline of(Tracks tracks, List<Frame> frames, long end, int layers, boolean endsOpen) {
    long keyTime = frames.get(0).time();
    List<Step> steps = new ArrayList<>();
    int[] counts = new int[FramePriority.values().length];
    DecodeClock clock = new DecodeClock(tracks);
    int picture = 0;
    for (Frame frame : frames) {
      if (tracks.isPicture(frame) && frame.role() == FrameRole.CONTINUATION) {
        Step first = steps.get(picture);
        steps.set(
            picture, new Step(first.kind, first.ordinal, first.due, first.bytes + cost(frame)));
      } else {
        FramePriority kind = FramePriority.of(tracks, frame, keyTime);
        picture = kind == FramePriority.OTHER ? picture : steps.size();
        steps.add(
            new Step(
                kind, counts[kind.index()]++, (clock.due(frame) - keyTime) / 1e6, cost(frame)));
      }
      clock.passed(frame);
    }
    int references = counts[FramePriority.REFERENCE.index()];
    boolean ordered = endsOpen && PictureOrder.longestStep(tracks.get(tracks.lead())).isPresent();
    // How near to the next key frame layer 1 must reach is counted in pictures, so it takes them
    // all.
    return new GopOutline(
        steps,
        Math.max(1000, end - keyTime) / 1e6,
        references,
        layers < Layering.REFERENCE_LAYERS || (ordered && layers == Layering.REFERENCE_LAYERS)
            ? references
            : Layering.head(
                tracks, frames.stream().filter(tracks::isPicture).toList(), end, endsOpen),
        counts[FramePriority.NON_REFERENCE.index()],
        ordered);
  }

  int layer(FramePriority kind, int ordinal) {
    return switch (kind) {
      case OTHER, KEY -> 0;
      case REFERENCE -> ordinal < head ? 1 : 2;
      case NON_REFERENCE, LEADING -> 3;
    };
  }

  /** The steps from a picture on, by its place among the GOP's pictures. */
  List<Step> from(int picture) {
    int seen = 0;
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i).kind != FramePriority.OTHER && seen++ == picture) {
        return steps.subList(i, steps.size());
      }
    }
    return List.of();
  }
}
