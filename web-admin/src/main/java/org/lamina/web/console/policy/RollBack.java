package org.lamina.web.console.policy;

import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.json.JsonValue;
import java.io.Serializable;
import java.util.Map;
import java.util.stream.Collectors;
import org.lamina.node.pin.PinBean;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Conflict;
import org.lamina.web.api.QueryValues;
import org.lamina.web.console.Confirmation;
import org.lamina.web.console.Notices;
import org.lamina.web.console.PageParameters;
import org.lamina.web.console.User;
import org.lamina.web.console.VersionCheck;
import org.lamina.web.version.Setting;

/** Going back through the policy's history. A roll-back does only what its question showed. */
@Named
@ViewScoped
public class RollBack implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private Policies policies;
  @EJB private PinBean pins;
  @Inject private User user;
  @Inject private PageParameters parameters;
  @Inject private VersionCheck check;
  @Inject private CacheLoss loss;
  @Inject private PolicyPage form;
  @Inject private PolicyHistoryPart history;

  private int offset;

  public int getOffset() {
    return offset;
  }

  public void turnPage(int pages) {
    offset = Math.max(0, offset + pages * PolicyHistoryPart.PAGE);
    history.forget();
  }

  /** The number comes with the request: the rows move whenever anyone changes the policy. */
  public void rollBack() {
    user.requireAdmin();
    long number = QueryValues.serial(parameters.text("change"));
    Notices.attempt(() -> check.whileLocked(Setting.POLICY, () -> undo(number)));
    history.forget();
  }

  private void undo(long number) {
    Map<String, JsonValue> changes =
        policies.undoing(number).orElseThrow(() -> new Conflict("No change has this number."));
    Policy current = policies.current();
    Policy next = current.with(changes);
    String effect =
        PolicyDifference.of(current.changesTo(next)).stream()
            .map(PolicyDifference::inWords)
            .collect(Collectors.joining("\n"));
    if (effect.isEmpty()) {
      Notices.done("The policy is already as it was before change " + number + ".");
      return;
    }
    pins.requireRoomIn(next);
    new Confirmation(
            "Go back to the policy as it was before change " + number + "?",
            "With any later changes undone too, this is what changes:\n"
                + effect
                + loss.inWords(current, next).map(amount -> "\n" + amount).orElse(""),
            "Roll back")
        .requireFor(effect);
    policies.rollBack(number, changes);
    Notices.done("The policy is again as it was before change " + number + ".");
    form.rolledBack();
    offset = 0;
  }
}
