package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import java.util.ArrayList;
import java.util.List;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Rules;

/** Who may watch an origin, as every page words it. */
@Model
public class AccessWords {
  @EJB private AccessRules access;

  public boolean open(String origin) {
    return access.isOpen(origin);
  }

  /** A word or two, for a column of a list. */
  public String brief(String origin) {
    if (access.isOpen(origin)) {
      return "Anyone";
    }
    return access.rulesOf(origin).isPresent() ? "By rule" : "This machine";
  }

  /** One line for each kind of rule; none if the origin is open. */
  public List<String> lines(String origin) {
    if (access.isOpen(origin)) {
      return List.of();
    }
    return access
        .rulesOf(origin)
        .map(AccessWords::lines)
        .orElse(List.of("Only this machine and registered peers"));
  }

  public String sentence(String origin) {
    return access.isOpen(origin)
        ? "Open to whoever can reach this node."
        : String.join("; ", lines(origin)) + ".";
  }

  /** The question before an origin is opened; {@code losses} is empty, or sentences of its own. */
  static Confirmation opening(String origin, String losses) {
    return new Confirmation(
        "Open " + origin + " to everyone?",
        ("Whoever can reach this node can then watch it. " + losses).strip(),
        "Open it");
  }

  private static List<String> lines(Rules rules) {
    List<String> lines = new ArrayList<>();
    if (rules.thisMachine()) {
      lines.add("This machine");
    }
    if (!rules.networks().isEmpty()) {
      lines.add("Anyone in " + String.join(", ", rules.networks()));
    }
    if (!rules.accounts().isEmpty()) {
      lines.add("Whoever logs in as " + String.join(", ", rules.accounts()));
    }
    if (rules.signedAddresses()) {
      lines.add("Whoever has a signed address");
    }
    if (!rules.peers().isEmpty()) {
      lines.add(
          (rules.peers().size() == 1 ? "The peer " : "The peers ")
              + String.join(", ", rules.peers()));
    }
    return lines.isEmpty() ? List.of("Nobody") : lines;
  }
}
