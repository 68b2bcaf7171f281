package org.lamina.lab.links;

import java.util.List;

/** The measurement of one claim. */
interface Experiment {
  /** In the order of their numbers. */
  List<Experiment> ALL =
      List.of(
          new ThinTcp(),
          new NarrowingUdp(),
          new Fairness(),
          new RandomLoss(),
          new Prefetch(),
          new SharedBudget());

  /** The word that chooses it on the command line. */
  String name();

  String claim();

  /** Its trials in full, or a few short ones. */
  List<Trial> trials(boolean quick);
}
