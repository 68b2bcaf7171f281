package org.lamina.web.console.policy;

import jakarta.ejb.EJB;
import jakarta.faces.context.FacesContext;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cache.PinBean;
import org.lamina.node.settings.Policies;
import org.lamina.node.settings.Policy;
import org.lamina.node.settings.PolicyFields;
import org.lamina.web.console.Notices;
import org.lamina.web.console.User;
import org.primefaces.PrimeFaces;

/** Going back through the policy's history. A roll-back does only what its preview showed. */
@Named
@ViewScoped
public class RollBack implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private Policies policies;
  @EJB private PinBean pins;
  @Inject private User user;
  @Inject private PolicyPage form;
  @Inject private PolicyPast past;

  private int offset;
  private long number;
  private List<Difference> preview = List.of();

  public int getOffset() {
    return offset;
  }

  public void turn(int pages) {
    offset = Math.max(0, offset + pages * PolicyPast.PAGE);
    past.forget();
  }

  /** The change that is about to be rolled back, or 0. */
  public long getNumber() {
    return number;
  }

  public List<Difference> getPreview() {
    return preview;
  }

  /** The number comes with the request: the rows move whenever anyone changes the policy. */
  public void propose() {
    user.requireAdmin();
    String text =
        FacesContext.getCurrentInstance()
            .getExternalContext()
            .getRequestParameterMap()
            .get("change");
    number = text != null && text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
    if (Notices.attempt(() -> preview = effectOf(undoing()))) {
      PrimeFaces.current().focus("history:keep");
    } else {
      dismiss();
      PrimeFaces.current().executeScript("showNotices()");
    }
  }

  public void dismiss() {
    number = 0;
  }

  public void confirm() {
    user.requireAdmin();
    Notices.attempt(this::rollBack);
    past.forget();
    PrimeFaces.current().executeScript("showNotices()");
  }

  private void rollBack() {
    Map<String, @Nullable Object> changes = undoing();
    List<Difference> effect = effectOf(changes);
    if (!effect.equals(preview)) {
      preview = effect;
      Notices.failed("The policy has just been changed. Check the roll-back again.");
      return;
    }
    pins.requireRoomIn(policies.current().with(changes));
    policies.rollBack(number, changes);
    Notices.done("The policy is again as it was before change " + number + ".");
    form.reset();
    offset = 0;
    dismiss();
  }

  private Map<String, @Nullable Object> undoing() {
    return policies.undoing(number).orElse(Map.of());
  }

  private List<Difference> effectOf(Map<String, @Nullable Object> changes) {
    Policy current = policies.current();
    return Difference.of(PolicyFields.differences(current, current.with(changes)));
  }
}
