package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.TitleActivity;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.planner.snapshot.TitleSummary.Span;

/** Draws a bar over time for each layer of a title: at peers, on disk, marked or being filled. */
@Named
@ApplicationScoped
public class CacheBars {
  private static final int WIDTH = 400;

  /** An origin's duration is a rounded figure, and the last frame may end a little before it. */
  private static final long SLACK_MICROS = MediaTime.ofMillis(250).micros();

  /** One layer, with an SVG path for each state of a block. Each is drawn over those before it. */
  public record Row(
      TitleSummary.Layer layer, String elsewhere, String cached, String marked, String filling) {}

  public String viewBox() {
    return "0 0 " + WIDTH + " 1";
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

  /** The top layer first. */
  public List<Row> rows(TitleSummary title, TitleActivity activity) {
    List<TitleSummary.Layer> layers = new ArrayList<>(title.layers());
    int offered = activity.elsewhere().stream().mapToInt(BlockRun::layers).max().orElse(0);
    IntStream.range(layers.size(), offered)
        .forEach(number -> layers.add(new TitleSummary.Layer(number, 0, 0, false, List.of())));
    Collections.reverse(layers);
    return layers.stream()
        .map(
            layer ->
                new Row(
                    layer,
                    path(title, layer, activity.elsewhere()),
                    path(title, layer.spans()),
                    path(title, layer, activity.marked()),
                    path(title, layer, activity.filling())))
        .toList();
  }

  /** What a layer holds, given how many the title has. */
  public String meaning(int layer, int layers) {
    if (layers == 1) {
      return "Everything";
    }
    return layer == 0
        ? "Sound and key pictures"
        : layer == layers - 1
            ? "In-between pictures"
            : layer == 1 ? "Main pictures, first half" : "Main pictures, second half";
  }

  private String path(TitleSummary title, TitleSummary.Layer layer, List<BlockRun> runs) {
    return path(
        title,
        runs.stream()
            .filter(run -> run.layers() > layer.layer())
            .map(run -> new Span(SlotGrid.length(run.first()), SlotGrid.length(run.last() + 1)))
            .toList());
  }
}
