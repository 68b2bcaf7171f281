package org.lamina.web.api;

import java.util.Locale;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Choice;

/** Where a run of a viewing's blocks came from, and why. */
public record ChoiceJson(
    String at,
    int firstBlock,
    int lastBlock,
    int layers,
    boolean ahead,
    String way,
    String source,
    String name,
    String reason) {
  static ChoiceJson of(Choice choice) {
    BlockRun run = choice.blocks();
    return new ChoiceJson(
        choice.at().toString(),
        run.first(),
        run.last(),
        run.layers(),
        choice.ahead(),
        choice.way().name().toLowerCase(Locale.ROOT),
        choice.source().name().toLowerCase(Locale.ROOT),
        choice.name(),
        choice.reason());
  }
}
