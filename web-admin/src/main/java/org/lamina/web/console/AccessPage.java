package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Rules;
import org.lamina.node.origin.Origins;

/** The origins' rules, and the form for those of the origin that the address names. */
@Named
@RequestScoped
public class AccessPage {
  @EJB private AccessRules access;
  @EJB private Origins origins;
  @Inject private User user;
  @Inject private AccessWords words;
  @Inject private HttpServletRequest request;

  private String origin = "";
  private String networks = "";
  private List<String> accounts = new ArrayList<>();
  private boolean signed;
  private List<String> peers = new ArrayList<>();
  private boolean thisMachine;

  @PostConstruct
  void read() {
    String asked = Objects.requireNonNullElse(request.getParameter("origin"), "");
    origin = getOrigins().contains(asked) ? asked : "";
    Rules rules = access.rulesOrDefault(origin);
    networks = String.join("\n", rules.networks());
    accounts = new ArrayList<>(rules.accounts());
    signed = rules.signedAddresses();
    peers = new ArrayList<>(rules.peers());
    thisMachine = rules.thisMachine();
  }

  /** With the library, and with removed origins whose rules remain. */
  public List<String> getOrigins() {
    var names = new TreeSet<>(access.restricted());
    origins.list().forEach(registered -> names.add(registered.name()));
    origins.serving("library").ifPresent(library -> names.add(library.name()));
    return List.copyOf(names);
  }

  public boolean open(String name) {
    return access.isOpen(name);
  }

  public boolean removed(String name) {
    return origins.serving(name).isEmpty();
  }

  public void save() {
    user.requireAdmin();
    List<String> blocks =
        Stream.of(networks.split("[\\s,;]+", -1)).filter(block -> !block.isEmpty()).toList();
    if (isChosen()
        && Notices.attempt(
            () ->
                access.restrict(origin, new Rules(blocks, accounts, signed, peers, thisMachine)))) {
      Notices.done("Saved. Who may watch " + origin + ": " + words.sentence(origin));
    }
  }

  public void removeRules() {
    user.requireAdmin();
    String name = origin;
    if (isChosen() && Notices.attempt(() -> access.open(name))) {
      Notices.done(name + " is now open to whoever can reach this node.");
      read();
    }
  }

  public boolean isChosen() {
    return !origin.isEmpty();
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

  public List<String> getRegisteredPeers() {
    return access.peers();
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
