package org.lamina.web.console.policy;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.application.FacesMessage;
import jakarta.faces.component.UIInput;
import jakarta.faces.context.FacesContext;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lamina.node.cache.PinBean;
import org.lamina.node.settings.Policies;
import org.lamina.node.settings.Policy;
import org.lamina.node.settings.PolicyFields;
import org.lamina.node.whatif.WhatIf;
import org.lamina.web.console.Notices;
import org.lamina.web.console.User;
import org.primefaces.PrimeFaces;

/** The form of {@code policies.xhtml}. */
@Named
@ViewScoped
public class PolicyPage implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private Policies policies;
  @EJB private PinBean pins;
  @EJB private WhatIf whatIf;
  @Inject private User user;

  private PolicyForm form;
  private transient @Nullable Verdict verdict;

  @PostConstruct
  void open() {
    form = new PolicyForm(policies.current());
  }

  public List<Wording.Group> getGroups() {
    return Wording.GROUPS;
  }

  public Map<String, String> getTyped() {
    return form.typed();
  }

  public @Nullable Verdict getVerdict() {
    return verdict;
  }

  /** Shows the policy in force again. */
  public void reset() {
    open();
    verdict = null;
  }

  public void apply() {
    user.requireAdmin();
    Policy current = policies.current();
    PolicyForm.Edits edits = form.edits(current, pins::requireRoomIn);
    form.objectToOverwriting(current, edits);
    if (!isSound(edits)) {
      return;
    }
    List<Difference> differences = differences(current, edits);
    if (differences.isEmpty()) {
      Notices.done("Nothing was changed.");
      reset();
    } else if (Notices.attempt(() -> policies.change(edits.changes()))) {
      Notices.done(
          differences.stream()
              .map(one -> one.label() + ": " + one.after())
              .collect(Collectors.joining("; ", "Applied, and in force now. ", ".")));
      reset();
    }
    PrimeFaces.current().executeScript("showNotices()");
  }

  public void estimate() {
    user.requireOperator();
    verdict = null;
    Policy current = policies.current();
    PolicyForm.Edits edits = form.edits(current, any -> {});
    if (isSound(edits)) {
      boolean done =
          Notices.attempt(
              () ->
                  verdict =
                      new Verdict(whatIf.estimate(edits.changes()), differences(current, edits)));
      PrimeFaces.current().scrollTo(done ? "policy:estimate" : "main");
    }
  }

  private static List<Difference> differences(Policy current, PolicyForm.Edits edits) {
    return Difference.of(PolicyFields.differences(current, current.with(edits.changes())));
  }

  /** Puts each error at its field, and the cursor in the first. */
  private static boolean isSound(PolicyForm.Edits edits) {
    FacesContext faces = FacesContext.getCurrentInstance();
    edits
        .errors()
        .forEach(
            (name, error) -> {
              String id = "policy:" + name;
              ((UIInput) faces.getViewRoot().findComponent(id)).setValid(false);
              faces.addMessage(id, new FacesMessage(FacesMessage.SEVERITY_ERROR, error, error));
            });
    edits.errors().keySet().stream()
        .findFirst()
        .ifPresent(
            name -> {
              faces.validationFailed();
              PrimeFaces.current().focus("policy:" + name);
            });
    return edits.errors().isEmpty();
  }
}
