package org.lamina.web.console.policy;

import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;

/** What an administrator has typed, beside the policy that they were shown. */
final class PolicyForm implements Serializable {
  private static final long serialVersionUID = 1;

  /** The marks constrain each other; here any one value passes that is right by itself. */
  private static final Policy LENIENT =
      Policy.DEFAULT.with(Map.of("lowWaterPercent", 1, "highWaterPercent", 100));

  private final Map<String, Object> shown;
  private final Map<String, String> typed = new HashMap<>();

  /** The fields that were edited, and what is wrong with some, both by name. */
  record Edits(Map<String, @Nullable Object> changes, Map<String, String> errors) {}

  PolicyForm(Policy policy) {
    shown = policy.values();
    PolicyWording.FIELDS.forEach(field -> typed.put(field.name(), textShown(field)));
  }

  /** The page's inputs read and write it. */
  Map<String, String> typed() {
    return typed;
  }

  /**
   * Reads the edits, and checks them on top of the policy that is in force by now.
   *
   * @param check may refuse the resulting policy
   */
  Edits edits(Policy current, Consumer<Policy> check) {
    var edits = new Edits(new LinkedHashMap<>(), new LinkedHashMap<>());
    for (PolicyInput field : PolicyWording.FIELDS) {
      String name = field.name();
      String text = Objects.requireNonNullElse(typed.get(name), "");
      if (!isEdited(field)) {
        continue;
      }
      try {
        Object value =
            LENIENT.withText(Map.of(name, field.unit().read(name, text))).values().get(name);
        if (!Objects.equals(value, shown.get(name))) {
          edits.changes().put(name, value);
        }
      } catch (InvalidSetting refusal) {
        edits.errors().put(name, inWords(field, refusal));
      }
    }
    if (edits.errors().isEmpty()) {
      try {
        check.accept(current.with(edits.changes()));
      } catch (InvalidSetting | Conflict refusal) {
        PolicyInput field = blame(refusal, edits);
        edits.errors().put(field.name(), inWords(field, refusal));
      }
    }
    return edits;
  }

  /** Shows a newer policy, in the fields that have not been edited. */
  void catchUp(Policy current) {
    List<PolicyInput> untouched =
        PolicyWording.FIELDS.stream().filter(field -> !isEdited(field)).toList();
    shown.putAll(current.values());
    untouched.forEach(field -> typed.put(field.name(), textShown(field)));
  }

  private boolean isEdited(PolicyInput field) {
    return !plain(Objects.requireNonNullElse(typed.get(field.name()), ""))
        .equals(plain(textShown(field)));
  }

  private String textShown(PolicyInput field) {
    return field.unit().write(String.valueOf(shown.get(field.name())));
  }

  /** Browsers change line breaks, and drop them from an input of one line. */
  private static String plain(String text) {
    return text.replaceAll("[\r\n]+", "\n").strip();
  }

  private static PolicyInput blame(RuntimeException refusal, Edits edits) {
    String message = String.valueOf(refusal.getMessage());
    return edits.changes().keySet().stream()
        .filter(message::contains)
        .findFirst()
        .map(PolicyWording::of)
        .orElseThrow(() -> refusal);
  }

  /** A refusal starts with a field's name; only one about both marks names another. */
  private static String inWords(PolicyInput field, RuntimeException refusal) {
    String message = field.unit().reword(String.valueOf(refusal.getMessage()));
    for (PolicyInput named : PolicyWording.FIELDS) {
      message =
          message.replaceAll(
              "(^|(?<=must not be above ))" + named.name() + "\\b", "“" + named.label() + "”");
    }
    return message + ".";
  }
}
