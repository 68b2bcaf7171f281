package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.planner.snapshot.TitleSummary.Span;

/** Draws what is cached of a title as bars over its timeline, one for each layer. */
@Named
@ApplicationScoped
public class CacheBars {
  private static final int WIDTH = 400;

  /** An origin's duration is a rounded figure, and the last frame may end a little before it. */
  private static final long SLACK_MICROS = MediaTime.ofMillis(250).micros();

  public String viewBox() {
    return "0 0 " + WIDTH + " 1";
  }

  /** The top layer first, as the bars are stacked. */
  public List<TitleSummary.Layer> stack(TitleSummary title) {
    List<TitleSummary.Layer> layers = new ArrayList<>(title.layers());
    Collections.reverse(layers);
    return layers;
  }

  /**
   * An SVG path of whole columns, so that the shortest span shows and many spans make a short path.
   */
  public String path(TitleSummary title, List<Span> spans) {
    double scale = (double) WIDTH / Math.max(1, title.duration().micros());
    var columns = new BitSet(WIDTH);
    for (Span span : spans) {
      int from = (int) Math.max(0, Math.min(WIDTH - 1, span.from().micros() * scale));
      int to = (int) Math.min(WIDTH, Math.ceil(span.to().micros() * scale));
      columns.set(from, Math.max(from + 1, to));
    }
    var path = new StringBuilder();
    int from = columns.nextSetBit(0);
    while (from >= 0) {
      int to = columns.nextClearBit(from);
      path.append("M").append(from).append(" 0H").append(to).append("V1H").append(from).append("z");
      from = columns.nextSetBit(to);
    }
    return path.toString();
  }

  /** The share of the duration that is cached, rounded down. */
  public int percent(TitleSummary title) {
    long cached = title.spans().stream().mapToLong(s -> s.to().minus(s.from()).micros()).sum();
    long duration = title.duration().micros();
    if (cached == 0) {
      return 0;
    }
    return cached + SLACK_MICROS >= duration ? 100 : (int) (100.0 * cached / duration);
  }
}
