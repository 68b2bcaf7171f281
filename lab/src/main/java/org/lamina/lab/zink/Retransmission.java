package org.lamina.lab.zink;

import java.util.List;
import org.lamina.node.planner.strategy.prefetch.Gap;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicy;
import org.lamina.node.planner.strategy.prefetch.ViewingOutlook;

/** One viewing, during which the origin sends the segments of the latest request in their order. */
final class Retransmission {
  /** Segments in each slot. */
  static final int BANDWIDTH = 2;

  static final int OFFSET = 5;

  private final Video video;
  private final PrefetchPolicy prefetch;
  private final int layers;
  private List<Gap> request = List.of();

  /** How far the origin has come: a gap of the request, and a slot within that. */
  private int gap;

  private int into;
  private int position;
  private int sent;
  private int late;

  /**
   * @param layers of the original
   */
  Retransmission(Video video, PrefetchPolicy prefetch, int layers) {
    this.video = video;
    this.prefetch = prefetch;
    this.layers = layers;
  }

  void play(int slots) {
    for (int end = position + slots; position < end; position++) {
      if (position % prefetch.period() == 0) {
        request = prefetch.request(new ViewingOutlook(video, position, OFFSET, layers));
        gap = 0;
        into = 0;
      }
      for (int limit = sent + BANDWIDTH; sent < limit && gap < request.size(); ) {
        sendNext();
      }
    }
  }

  int sent() {
    return sent;
  }

  /** How many segments came when the viewer had reached or passed their slot. */
  int late() {
    return late;
  }

  private void sendNext() {
    Gap wanted = request.get(gap);
    int slot = wanted.from() + into;
    if (video.add(slot, wanted.layer())) {
      sent++;
      late += slot <= position ? 1 : 0;
    }
    if (++into == wanted.length()) {
      gap++;
      into = 0;
    }
  }
}
