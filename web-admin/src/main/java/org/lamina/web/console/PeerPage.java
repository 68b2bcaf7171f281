package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.Map;
import org.lamina.node.origin.Origin;
import org.lamina.node.peer.Peers;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.api.PeerBody;
import org.lamina.web.version.Setting;

/** Adds, changes and removes one peer. */
@Named
@ViewScoped
public class PeerPage implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String LIST = "/peers.xhtml";

  @EJB private transient Peers peers;
  @Inject private transient VersionCheck check;
  @Inject private transient PageParameters parameters;
  @Inject private transient User user;

  private final FormEntries entries = new FormEntries("peer");
  private String name = "";
  private OpenedSetting opened;

  @PostConstruct
  void read() {
    opened = check.open(Setting.PEER, parameters.text("name"));
    name = opened.version.exists() ? opened.name : "";
    entries.show(stored());
  }

  /** Empty for one that is not yet registered. */
  public String getName() {
    return name;
  }

  public Map<String, Object> getTyped() {
    return entries.typed;
  }

  public void save() {
    user.requireAdmin();
    String wanted = name.isEmpty() ? entries.get("name").strip() : name;
    if (check.attempt(
        name.isEmpty() ? check.open(Setting.PEER, wanted) : opened,
        this::catchUp,
        () -> entries.marking(() -> put(wanted)))) {
      Notices.doneAndGo("The peer " + wanted + " is saved.", LIST);
    }
  }

  public void remove() {
    user.requireAdmin();
    if (check.attempt(
        opened,
        this::catchUp,
        () -> {
          new Confirmation(
                  "Remove the peer " + name + "?",
                  "The two nodes stop taking video from each other, and the shared secret is forgotten. Nothing leaves the disk.",
                  "Remove")
              .require();
          peers.remove(name);
        })) {
      Notices.doneAndGo("The peer " + name + " is removed.", LIST);
    }
  }

  private void put(String wanted) {
    Origin.requireName(wanted);
    if (name.isEmpty() && peers.find(wanted).isPresent()) {
      throw new InvalidSetting("name is taken by another peer");
    }
    peers.put(FormEntries.read(PeerBody.class, entries.given(PeerBody.class)).toPeer(wanted));
  }

  private void catchUp() {
    entries.catchUp(stored());
  }

  private Map<String, String> stored() {
    return peers
        .find(name)
        .map(
            peer ->
                Map.of(
                    "url",
                    peer.url().toString(),
                    "bitsPerSecond",
                    PageFormat.typed(peer.bitsPerSecond())))
        .orElse(Map.of());
  }
}
