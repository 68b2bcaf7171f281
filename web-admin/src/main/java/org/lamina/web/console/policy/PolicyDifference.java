package org.lamina.web.console.policy;

import java.io.Serializable;
import java.util.List;
import org.lamina.node.policy.PolicyChange;

/** One field's change, in the page's words. */
public record PolicyDifference(String label, String before, String after) implements Serializable {
  static List<PolicyDifference> of(List<PolicyChange.Field> changes) {
    return changes.stream().map(PolicyDifference::of).toList();
  }

  /** As one line of a message. */
  String inWords() {
    return label + ": from " + before + " to " + after;
  }

  static PolicyDifference of(PolicyChange.Field change) {
    PolicyInput field = PolicyWording.of(change.name());
    return new PolicyDifference(
        field.label(), field.inWords(change.before()), field.inWords(change.after()));
  }
}
