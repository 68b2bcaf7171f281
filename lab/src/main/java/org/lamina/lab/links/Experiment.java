package org.lamina.lab.links;

import java.util.List;
import java.util.Locale;

/** The claims that {@code bench links} measures, in the order of their numbers. */
enum Experiment {
  TCP(
      "Behind 60% of a title's rate, ffmpeg over TCP plays on time, undamaged and with all the audio"),
  UDP("Over UDP, loss ends soon after the link narrows, and full quality returns when it widens"),
  FAIRNESS("Beside two UDP viewers, three TCP flows keep most of their fair share"),
  LOSS("With 3% random loss, frames arrive whole at a GStreamer that asks for retransmission"),
  PREFETCH(
      "With a far origin and a cache smaller than the title, prefetch removes the later viewers' delay"),
  BUDGET(
      "A download and a preload make no frame late for a viewer on a miss, and the budget holds");

  final String claim;

  Experiment(String claim) {
    this.claim = claim;
  }

  int number() {
    return List.of(values()).indexOf(this) + 1;
  }

  /** The word that chooses it on the command line. */
  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its trials in full, or a few short ones. */
  List<Trial> trials(boolean quick) {
    return switch (this) {
      case TCP -> ThinTcp.trials(quick);
      case UDP -> NarrowingUdp.trials(quick);
      case FAIRNESS -> Fairness.trials(quick);
      case LOSS -> RandomLoss.trials(quick);
      case PREFETCH -> Prefetch.trials(quick);
      case BUDGET -> SharedBudget.trials(quick);
    };
  }
}
