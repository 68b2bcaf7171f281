package org.lamina.web.console.policy;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.lamina.node.simulation.Estimate;
import org.lamina.node.simulation.Estimate.Result;
import org.lamina.web.console.PageFormat;

/** An estimate in the page's words, with the edits that it is about. */
public record WhatIfResult(Estimate estimate, List<PolicyDifference> edits) {
  /** A smaller relative change of the traffic is reported as none. */
  private static final double NEGLIGIBLE = 0.005;

  /** One figure under both policies. */
  public record Row(String label, String current, String edited) {}

  /** Empty if nothing was replayed. */
  public String headline() {
    Result current = estimate.current();
    Result edited = estimate.edited();
    if (current == null || edited == null) {
      return "";
    }
    if (edits.isEmpty()) {
      return "Nothing is edited, so both columns show the policy in force.";
    }
    if (edits.size() == estimate.notJudged().size()) {
      return "The replay cannot tell what these edits would do.";
    }
    double change = edited.originBytes() / (double) Math.max(1, current.originBytes()) - 1;
    return Math.abs(change) < NEGLIGIBLE
        ? "With your edits, about as much would have come from origins."
        : "With your edits, "
            + percent(Math.abs(change))
            + (change < 0 ? " less" : " more")
            + " would have come from origins.";
  }

  public String notJudged() {
    return estimate.notJudged().stream()
        .map(name -> "“" + PolicyWording.of(name).label() + "”")
        .collect(Collectors.joining(", "));
  }

  public List<Row> rows() {
    Result current = estimate.current();
    Result edited = estimate.edited();
    if (current == null || edited == null) {
      return List.of();
    }
    var format = new PageFormat();
    record Figure(String label, Function<Result, String> text) {}
    return List.of(
            new Figure("Link traffic saved", result -> percent(result.saved())),
            new Figure("Sent to viewers", result -> format.size(result.deliveredBytes())),
            new Figure("Fetched from origins", result -> format.size(result.originBytes())),
            new Figure("Sessions opened at origins", result -> Integer.toString(result.fills())),
            new Figure("Written to disk", result -> format.size(result.writtenBytes())),
            new Figure("Most on disk at once", result -> format.size(result.peakBytes())))
        .stream()
        .map(one -> new Row(one.label(), one.text().apply(current), one.text().apply(edited)))
        .toList();
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", Math.round(1000 * share) / 10.0);
  }
}
