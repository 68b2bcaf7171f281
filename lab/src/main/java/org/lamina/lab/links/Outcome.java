package org.lamina.lab.links;

import java.util.List;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;

/**
 * What a trial found.
 *
 * @param fault why it did not come to its end, or empty
 * @param trace empty unless one was asked for
 */
record Outcome(
    String experiment, String trial, List<Finding> findings, String fault, String trace) {
  boolean holds() {
    return fault.isEmpty() && findings.stream().allMatch(Finding::holds);
  }

  /** One experiment's traces, figures and verdict. */
  static String report(Experiment experiment, List<Outcome> outcomes) {
    StringBuilder text = new StringBuilder();
    Table table = new Table("trial", "figure", "measured", "target", "");
    StringBuilder faults = new StringBuilder();
    for (Outcome outcome : outcomes) {
      if (!outcome.trace.isEmpty()) {
        text.append(
            "Trace of " + outcome.experiment + ", " + outcome.trial + "\n" + outcome.trace + "\n");
      }
      String trial = outcome.trial;
      for (Finding finding : outcome.findings) {
        table.add(trial, finding.what(), finding.measured(), finding.target(), finding.verdict());
        trial = "";
      }
      if (!outcome.fault.isEmpty()) {
        faults.append(outcome.trial + " FAILED: " + outcome.fault + "\n");
      }
    }
    boolean holds = outcomes.stream().allMatch(Outcome::holds);
    return text
        + "%d. %s: %s\n%s%s%s\n"
            .formatted(
                experiment.number(),
                experiment.label(),
                experiment.claim,
                outcomes.stream().allMatch(outcome -> outcome.findings.isEmpty())
                    ? ""
                    : table.aligned(),
                faults,
                holds ? "It holds.\n" : "It does NOT hold.\n");
  }
}
