package org.lamina.web.api;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.node.access.Rules;
import org.lamina.node.settings.FieldType;
import org.lamina.node.settings.InvalidSetting;

/** Who may watch an origin. One with no rule shows those that hold by default. */
public record AccessJson(
    boolean open,
    List<String> networks,
    List<String> accounts,
    boolean signedAddresses,
    List<String> peers,
    boolean thisMachine) {
  static final AccessJson OPEN =
      new AccessJson(true, List.of(), List.of(), false, List.of(), false);
  static final List<String> LISTS = List.of("networks", "accounts", "peers");
  private static final List<String> KNOWN =
      List.of("open", "networks", "accounts", "signedAddresses", "peers", "thisMachine");

  static AccessJson of(Rules rules) {
    return new AccessJson(
        false,
        rules.networks(),
        rules.accounts(),
        rules.signedAddresses(),
        rules.peers(),
        rules.thisMachine());
  }

  /** The rules in the body of a PUT; empty if it opens the origin. */
  static Optional<Rules> read(Map<String, @Nullable Object> fields) {
    var form = new Form(fields);
    form.check("", KNOWN, List.of());
    var rules =
        new Rules(
            texts(fields.get("networks")),
            texts(fields.get("accounts")),
            Objects.equals(form.value("signedAddresses", FieldType.FLAG), true),
            texts(fields.get("peers")),
            Objects.equals(form.value("thisMachine", FieldType.FLAG), true));
    if (!Objects.equals(form.value("open", FieldType.FLAG), true)) {
      return Optional.of(rules);
    }
    if (!rules.equals(Rules.NOBODY)) {
      throw new InvalidSetting("An open origin has no rules: leave out open, or the rules");
    }
    return Optional.empty();
  }

  private static List<String> texts(@Nullable Object list) {
    return list instanceof List<?> items
        ? items.stream().map(String.class::cast).toList()
        : List.of();
  }
}
