package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.TitleActivity;
import org.lamina.node.planner.snapshot.TitleSummary;

/** Draws a title's layers over time: what is at peers, on disk, marked and being filled. */
@Named
@ApplicationScoped
public class LayerMap {
  @Inject private CacheBars bars;

  /** One layer, with an SVG path for each state of a block. Each is drawn over those before it. */
  public record Row(
      TitleSummary.Layer layer, String elsewhere, String cached, String marked, String filling) {}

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
                    bars.path(title, layer.spans()),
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
    return bars.path(
        title,
        runs.stream()
            .filter(run -> run.layers() > layer.layer())
            .map(
                run ->
                    new TitleSummary.Span(
                        SlotGrid.length(run.first()), SlotGrid.length(run.last() + 1)))
            .toList());
  }
}
