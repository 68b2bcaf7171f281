package org.lamina.web.console.policy;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import java.util.List;
import java.util.NoSuchElementException;
import org.lamina.web.console.AuditedChange;

/** The audit's record of a change of the policy, in the words of the policy's page. */
@Named
@ApplicationScoped
public class PolicyAudit {
  public List<AuditedChange> inWords(List<AuditedChange> recorded) {
    return recorded.stream().map(PolicyAudit::reworded).toList();
  }

  /** A field or a value of another release stays as it was recorded. */
  private static AuditedChange reworded(AuditedChange change) {
    try {
      PolicyInput field = PolicyWording.of(change.field());
      return new AuditedChange(
          field.label(), words(field, change.before()), words(field, change.after()));
    } catch (NoSuchElementException | NumberFormatException unknown) {
      return change;
    }
  }

  private static String words(PolicyInput field, String value) {
    return switch (value) {
      case "(default)" -> field.defaultInWords() + " (default)";
      case "(empty)" -> field.inWords("");
      default -> field.inWords(value);
    };
  }
}
