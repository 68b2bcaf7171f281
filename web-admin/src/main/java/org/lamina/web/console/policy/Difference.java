package org.lamina.web.console.policy;

import java.io.Serializable;
import java.util.List;
import org.lamina.node.policy.PolicyChange;

/** One field's change, in the page's words. */
public record Difference(String label, String before, String after) implements Serializable {
  static List<Difference> of(List<PolicyChange.Field> changes) {
    return changes.stream().map(Difference::of).toList();
  }

  /** As one line of a message. */
  String inWords() {
    return label + ": from " + before + " to " + after;
  }

  static Difference of(PolicyChange.Field change) {
    Field field = Wording.of(change.name());
    return new Difference(
        field.label(), field.inWords(change.before()), field.inWords(change.after()));
  }
}
