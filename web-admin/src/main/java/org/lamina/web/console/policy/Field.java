package org.lamina.web.console.policy;

import java.util.List;
import org.lamina.node.policy.Policy;
import org.lamina.node.policy.PolicyFields;

/**
 * A field of the policy, as the page presents it.
 *
 * @param name the component of {@link Policy}
 * @param choices empty unless it is chosen from a list
 */
public record Field(String name, Unit unit, String label, String help, List<Choice> choices) {
  /** One of a field's named values. */
  public record Choice(String value, String label, String help) {}

  Field(String name, Unit unit, String label, String help) {
    this(name, unit, label, help, List.of());
  }

  Field(String name, String label, String help, Choice... choices) {
    this(name, Unit.CHOICE, label, help, List.of(choices));
  }

  /** The kind of input: {@code choice}, {@code lines} or {@code line}. */
  public String input() {
    return unit == Unit.CHOICE ? "choice" : unit == Unit.LINES ? "lines" : "line";
  }

  public String defaultInWords() {
    return inWords(String.valueOf(PolicyFields.of(Policy.DEFAULT).get(name)));
  }

  String inWords(String stored) {
    return choices.stream()
        .filter(choice -> choice.value().equals(stored))
        .map(Choice::label)
        .findFirst()
        .orElseGet(
            () ->
                stored.isEmpty() ? "none" : unit.write(stored) + (unit == Unit.PERCENT ? "%" : ""));
  }
}
