package org.lamina.web.console.policy;

import java.util.List;
import org.lamina.node.policy.Policy;

/**
 * A field of the policy, as the page presents it.
 *
 * @param name the component of {@link Policy}
 * @param choices empty unless it is chosen from a list
 */
public record PolicyInput(
    String name, InputUnit unit, String label, String help, List<NamedValue> choices) {
  /** One of a field's named values. */
  public record NamedValue(String value, String label, String help) {}

  PolicyInput(String name, InputUnit unit, String label, String help) {
    this(name, unit, label, help, List.of());
  }

  PolicyInput(String name, String label, String help, NamedValue... choices) {
    this(name, InputUnit.CHOICE, label, help, List.of(choices));
  }

  /** The kind of input: {@code choice}, {@code lines} or {@code line}. */
  public String input() {
    return unit == InputUnit.CHOICE ? "choice" : unit == InputUnit.LINES ? "lines" : "line";
  }

  public String defaultInWords() {
    return inWords(String.valueOf(Policy.DEFAULT.values().get(name)));
  }

  String inWords(String stored) {
    return choices.stream()
        .filter(choice -> choice.value().equals(stored))
        .map(NamedValue::label)
        .findFirst()
        .orElseGet(
            () ->
                stored.isEmpty()
                    ? "none"
                    : unit.write(stored) + (unit == InputUnit.PERCENT ? "%" : ""));
  }
}
