package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.lamina.node.access.AccessRules;
import org.lamina.web.version.Setting;
import org.lamina.web.version.Version;

/** The viewer accounts on the page of access rules. */
@Named
@ViewScoped
public class ViewerAccounts implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private AccessRules access;
  @Inject private User user;
  @Inject private PageParameters parameters;
  @Inject private VersionCheck check;
  @Inject private AccessPage rules;

  private String name = "";
  private String password = "";

  private final Map<String, OpenedSetting> listed = new TreeMap<>();

  @PostConstruct
  void load() {
    List<String> present = access.accounts();
    listed.keySet().retainAll(present);
    present.forEach(
        account ->
            listed.computeIfAbsent(account, added -> check.open(Setting.VIEWER_ACCOUNT, added)));
  }

  public List<String> getAll() {
    return List.copyOf(listed.keySet());
  }

  public String origins(String account) {
    return String.join(", ", access.originsOf(account));
  }

  public void save() {
    String account = name.strip();
    change(
        account,
        () -> {
          if (listed.containsKey(account)) {
            new Confirmation(
                    "Replace the password of " + account + "?",
                    "Players that have the present one are no longer let in. " + namedIn(account),
                    "Replace it")
                .require();
          }
          Notices.done(
              access.putAccount(account, password)
                  ? "The account " + account + " is added. Now tick it in an origin's rules."
                  : "The password of " + account + " is changed.");
          name = "";
        });
    password = "";
  }

  /** Removes the account that the button names, since its row may be another account's by now. */
  public void remove() {
    String account = parameters.text("viewer");
    change(
        account,
        () -> {
          new Confirmation(
                  "Remove the account " + account + "?",
                  namedIn(account) + " It is taken out of all rules, which opens no origin.",
                  "Remove")
              .require();
          access.removeAccount(account);
          Notices.done("The account " + account + " is removed.");
        });
  }

  private void change(String account, Runnable change) {
    user.requireAdmin();
    OpenedSetting opened =
        listed.getOrDefault(
            account, new OpenedSetting(Setting.VIEWER_ACCOUNT, account, Version.ABSENT));
    check.attempt(opened, () -> {}, () -> rules.changeAccount(change));
    if (!Confirmation.isPending()) {
      load();
    }
  }

  private String namedIn(String account) {
    List<String> origins = access.originsOf(account);
    return origins.isEmpty()
        ? "No origin's rules name it."
        : "The rules of "
            + PageFormat.count(origins.size(), "origin")
            + " name it: "
            + String.join(", ", origins)
            + ".";
  }

  public String getName() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  /** Never sent back to the browser. */
  public String getPassword() {
    return "";
  }

  public void setPassword(String password) {
    this.password = password;
  }
}
