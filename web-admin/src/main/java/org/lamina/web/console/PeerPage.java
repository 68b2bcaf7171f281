package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import org.lamina.node.cache.CooperationBean;
import org.lamina.node.origin.Origin;
import org.lamina.node.peer.Peers;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.view.PeerSummary;
import org.lamina.web.api.Forms;

/** Adds, changes and removes one peer. */
@Named
@ViewScoped
public class PeerPage implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String LIST = "/peers.xhtml";

  @EJB private transient Peers peers;
  @EJB private transient CooperationBean cooperation;
  @Inject private transient Asked asked;
  @Inject private transient User user;

  private final Entries entries = new Entries("peer");
  private String name = "";

  @PostConstruct
  void read() {
    find(asked.text("name"))
        .ifPresent(
            peer -> {
              name = peer.name();
              entries.typed.putAll(
                  Map.of(
                      "url",
                      peer.url().toString(),
                      "bitsPerSecond",
                      Figures.typed(peer.bitsPerSecond())));
            });
  }

  /** Empty for one that is not yet registered. */
  public String getName() {
    return name;
  }

  public Map<String, String> getTyped() {
    return entries.typed;
  }

  public void save() throws IOException {
    user.requireAdmin();
    Entries.leaveIf(entries.attempt(this::put), LIST);
  }

  public void remove() throws IOException {
    user.requireAdmin();
    Entries.leaveIf(Notices.attempt(() -> peers.remove(name)), LIST);
  }

  private void put() {
    String wanted = name.isEmpty() ? entries.get("name").strip() : name;
    Origin.requireName(wanted);
    if (name.isEmpty() && find(wanted).isPresent()) {
      throw new InvalidSetting("name is that of another peer");
    }
    peers.put(Forms.peer(wanted, entries.given("url", "secret", "bitsPerSecond")));
  }

  private Optional<PeerSummary> find(String wanted) {
    return cooperation.peers().stream()
        .filter(peer -> !peer.isMember() && peer.name().equals(wanted))
        .findFirst();
  }
}
