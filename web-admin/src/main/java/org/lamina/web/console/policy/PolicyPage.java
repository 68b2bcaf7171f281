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
import org.lamina.node.pin.PinBean;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;
import org.lamina.node.policy.PolicyChange;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.simulation.WhatIf;
import org.lamina.web.console.Confirmation;
import org.lamina.web.console.Notices;
import org.lamina.web.console.OpenedSetting;
import org.lamina.web.console.User;
import org.lamina.web.console.VersionCheck;
import org.lamina.web.version.Setting;
import org.lamina.web.version.Version;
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
  @Inject private VersionCheck check;
  @Inject private CacheLoss loss;

  private OpenedSetting opened;
  private PolicyForm form;
  private transient @Nullable WhatIfResult result;

  @PostConstruct
  void open() {
    opened = check.open(Setting.POLICY, "");
    form = new PolicyForm(policies.current());
    result = null;
  }

  public List<PolicyWording.Group> getGroups() {
    return PolicyWording.GROUPS;
  }

  public Map<String, String> getTyped() {
    return form.typed();
  }

  public @Nullable WhatIfResult getResult() {
    return result;
  }

  public void discard() {
    open();
    Notices.done("Your edits are discarded. The form shows the policy in force.");
  }

  public void apply() {
    user.requireAdmin();
    if (check.attempt(
        opened, PolicyPage::inWords, () -> form.catchUp(policies.current()), this::change)) {
      open();
    }
  }

  public void estimate() {
    user.requireOperator();
    result = null;
    Policy current = policies.current();
    Notices.attempt(
        () -> {
          PolicyForm.Edits edits = requireValid(form.edits(current, any -> {}));
          result = new WhatIfResult(whatIf.estimate(edits.changes()), differences(current, edits));
          Notices.done("The replay is done. It has changed nothing.");
          PrimeFaces.current().scrollTo("policy:estimate");
        });
  }

  /** Shows the policy after this page's own roll-back. Unsaved edits stay. */
  public void rolledBack() {
    opened = check.open(Setting.POLICY, "");
    form.catchUp(policies.current());
    result = null;
  }

  private void change() {
    Policy current = policies.current();
    PolicyForm.Edits edits = requireValid(form.edits(current, pins::requireRoomIn));
    List<PolicyDifference> differences = differences(current, edits);
    if (differences.isEmpty()) {
      Notices.done("Nothing was changed.");
      return;
    }
    String lines =
        differences.stream().map(PolicyDifference::inWords).collect(Collectors.joining("\n"));
    loss.inWords(current, current.with(edits.changes()))
        .ifPresent(
            amount ->
                new Confirmation("Give the cache less room?", lines + "\n" + amount, "Apply")
                    .requireFor(lines));
    policies.change(edits.changes());
    Notices.done(
        differences.stream()
            .map(one -> one.label() + ": " + one.after())
            .collect(Collectors.joining("; ", "Applied, and in force now. ", ".")));
  }

  private static String inWords(Version.Change change) {
    return PolicyDifference.of(
            new PolicyChange.Field(change.field(), change.before(), change.after()))
        .inWords();
  }

  private static List<PolicyDifference> differences(Policy current, PolicyForm.Edits edits) {
    return PolicyDifference.of(current.changesTo(current.with(edits.changes())));
  }

  /** Refuses edits with errors: puts each at its field, and the cursor in the first. */
  private static PolicyForm.Edits requireValid(PolicyForm.Edits edits) {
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
              PrimeFaces.current().focus("policy:" + name);
              throw new InvalidSetting("Correct the marked fields.");
            });
    return edits;
  }
}
