package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Rules;
import org.lamina.node.origin.Origins;
import org.lamina.web.version.Setting;

/** The origins' rules, and the form for those of the origin that the address names. */
@Named
@ViewScoped
public class AccessPage implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private AccessRules access;
  @EJB private Origins origins;
  @Inject private User user;
  @Inject private AccessWords words;
  @Inject private PageParameters parameters;
  @Inject private VersionCheck check;

  private String origin = "";
  private String networks = "";
  private List<String> accounts = new ArrayList<>();
  private boolean signed;
  private List<String> peers = new ArrayList<>();
  private boolean thisMachine;

  private OpenedSetting opened;
  private transient Rules shown;

  /** The choices as they were rendered: Faces would refuse a tick that is no longer among them. */
  private List<String> offeredAccounts = List.of();

  private List<String> offeredPeers = List.of();

  @PostConstruct
  void read() {
    origin = getOrigins().contains(parameters.text("origin")) ? parameters.text("origin") : "";
    reset();
  }

  /** The names of the origins, with the library and with removed origins whose rules remain. */
  public List<String> getOrigins() {
    var names = new TreeSet<>(access.restricted());
    origins.list().forEach(registered -> names.add(registered.name()));
    origins.serving("library").ifPresent(library -> names.add(library.name()));
    return List.copyOf(names);
  }

  public boolean removed(String name) {
    return origins.serving(name).isEmpty();
  }

  public void save() {
    user.requireAdmin();
    if (check.attempt(opened, this::catchUp, this::restrict)) {
      Notices.done("Saved. Who may watch " + origin + ": " + words.sentence(origin));
      reset();
    }
  }

  public void removeRules() {
    user.requireAdmin();
    if (check.attempt(opened, this::catchUp, this::openToAll)) {
      Notices.done(origin + " is now open to whoever can reach this node.");
      reset();
    }
  }

  /**
   * Runs this page's own change of a viewer account. That may change the rules too, which must not
   * make the rules' form count as out of date.
   */
  public void changeAccount(Runnable accountChange) {
    boolean current = check.isCurrent(opened);
    accountChange.run();
    if (current) {
      opened = check.open(Setting.ACCESS_RULES, origin);
      catchUp();
    } else {
      offeredAccounts = access.accounts();
    }
  }

  private void restrict() {
    var rules = new Rules(typedNetworks(), accounts, signed, peers, thisMachine);
    if (shown.signedAddresses() && !signed) {
      new Confirmation(
              "Withdraw the signed addresses of " + origin + "?",
              "Every address that has been signed for it stops working, for good.",
              "Withdraw them and save")
          .require();
    }
    access.restrict(origin, rules);
  }

  private void openToAll() {
    AccessWords.opening(
            origin,
            "These rules are deleted: "
                + words.sentence(origin)
                + (shown.signedAddresses()
                    ? " Every address that has been signed for it is withdrawn."
                    : ""))
        .require();
    access.open(origin);
  }

  private List<String> typedNetworks() {
    return Stream.of(networks.split("[\\s,;]+", -1)).filter(network -> !network.isEmpty()).toList();
  }

  private void reset() {
    opened = check.open(Setting.ACCESS_RULES, origin);
    shown = Rules.NOBODY;
    networks = "";
    accounts = List.of();
    signed = false;
    peers = List.of();
    thisMachine = false;
    catchUp();
  }

  private void catchUp() {
    Rules now = access.rulesOrDefault(origin);
    offeredAccounts = access.accounts();
    offeredPeers = access.peers();
    networks =
        String.join("\n", EditMerge.items(shown.networks(), typedNetworks(), now.networks()));
    accounts = new ArrayList<>(EditMerge.items(shown.accounts(), accounts, now.accounts()));
    signed = EditMerge.value(shown.signedAddresses(), signed, now.signedAddresses());
    peers = new ArrayList<>(EditMerge.items(shown.peers(), peers, now.peers()));
    thisMachine = EditMerge.value(shown.thisMachine(), thisMachine, now.thisMachine());
    shown = now;
  }

  public List<String> getOfferedAccounts() {
    return offeredAccounts;
  }

  public String getOrigin() {
    return origin;
  }

  public String getNetworks() {
    return networks;
  }

  public void setNetworks(String networks) {
    this.networks = networks;
  }

  public List<String> getAccounts() {
    return accounts;
  }

  public void setAccounts(List<String> accounts) {
    this.accounts = accounts;
  }

  public boolean isSigned() {
    return signed;
  }

  public void setSigned(boolean signed) {
    this.signed = signed;
  }

  public List<String> getOfferedPeers() {
    return offeredPeers;
  }

  public List<String> getPeers() {
    return peers;
  }

  public void setPeers(List<String> peers) {
    this.peers = peers;
  }

  public boolean isThisMachine() {
    return thisMachine;
  }

  public void setThisMachine(boolean thisMachine) {
    this.thisMachine = thisMachine;
  }
}
