package org.lamina.web.api;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.diagnosis.Reason;
import org.lamina.node.diagnosis.TitleReasons;
import org.lamina.node.planner.snapshot.TitleSummary;

/** A title and what is cached of it. */
public record TitleJson(
    UUID id,
    String origin,
    String path,
    double durationSeconds,
    long cachedBytes,
    boolean pinned,
    double spectrum,
    double meanQuality,
    List<LayerJson> layers,
    List<SpanJson> spans,
    List<Reason> reasons) {

  /** One layer of the title. */
  public record LayerJson(
      int layer, long cachedBytes, double popularity, boolean locked, List<SpanJson> spans) {}

  /** A stretch that is on disk. */
  public record SpanJson(double fromSeconds, double toSeconds) {}

  static TitleJson of(TitleSummary title, @Nullable TitleReasons reasons) {
    return new TitleJson(
        title.id(),
        title.name().origin(),
        title.name().maskedPath(),
        title.duration().seconds(),
        title.cachedBytes(),
        title.pinned(),
        title.spectrum(),
        title.meanQuality(),
        title.layers().stream()
            .map(
                layer ->
                    new LayerJson(
                        layer.layer(),
                        layer.cachedBytes(),
                        layer.popularity(),
                        layer.locked(),
                        spansOf(layer.spans())))
            .toList(),
        spansOf(title.spans()),
        reasons == null ? List.of() : reasons.reasons());
  }

  private static List<SpanJson> spansOf(List<TitleSummary.Span> spans) {
    return spans.stream()
        .map(span -> new SpanJson(span.from().seconds(), span.to().seconds()))
        .toList();
  }
}
