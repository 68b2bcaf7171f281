package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Allow;
import org.lamina.node.diagnosis.Diagnosis;
import org.lamina.node.diagnosis.OriginTester;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.api.OriginBody;
import org.lamina.web.version.Setting;

/** Adds, changes, tests and removes one origin. */
@Named
@ViewScoped
public class OriginPage implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private transient Origins origins;
  @EJB private transient OriginTester tester;
  @EJB private transient AccessRules access;
  @Inject private transient PageParameters parameters;
  @Inject private transient User user;
  @Inject private transient VersionCheck check;
  @Inject private transient OriginLoss loss;

  private final FormEntries entries = new FormEntries("origin");
  private String name = "";
  private OpenedSetting opened;

  private transient @Nullable Diagnosis diagnosis;

  @PostConstruct
  void read() {
    opened = check.open(Setting.ORIGIN, parameters.text("name"));
    origins.find(opened.name).ifPresent(this::show);
  }

  /** Empty for one that is not yet registered. */
  public String getName() {
    return name;
  }

  public Map<String, Object> getTyped() {
    return entries.typed;
  }

  public @Nullable Diagnosis getDiagnosis() {
    return diagnosis;
  }

  public @Nullable Origin getOrigin() {
    return origins.find(name).orElse(null);
  }

  public List<String> getOthers() {
    return origins.list().stream()
        .filter(other -> other.link() == null && !other.name().equals(name))
        .map(Origin::name)
        .toList();
  }

  public void save() {
    user.requireAdmin();
    boolean added = name.isEmpty();
    String wanted = added ? entries.get("name").strip() : name;
    if (!check.attempt(
        added ? check.open(Setting.ORIGIN, wanted) : opened,
        this::catchUp,
        () -> entries.marking(() -> put(wanted)))) {
      return;
    }
    String saved = "The origin " + wanted + " is saved.";
    if (added) {
      Notices.doneAndGo(saved, "/origin.xhtml?name=" + wanted);
    } else {
      origins.find(name).ifPresent(this::show);
      Notices.done(saved);
    }
  }

  /** An administrator tests what is typed, saved or not; an operator what is registered. */
  public void test() {
    user.requireOperator();
    diagnosis = null;
    Notices.attempt(() -> entries.marking(this::diagnose));
  }

  public void remove() {
    user.requireAdmin();
    if (check.attempt(
        opened,
        this::catchUp,
        () -> {
          origins.find(name).map(loss::ofRemoving).ifPresent(Confirmation::require);
          origins.remove(name);
        })) {
      Notices.doneAndGo("The origin " + name + " is removed.", "/origins.xhtml");
    }
  }

  private void diagnose() {
    Origin origin =
        user.isAdmin()
            ? typed(name.isEmpty() ? "untitled" : name)
            : origins.find(name).orElseThrow(() -> new InvalidSetting("No origin has this name."));
    String path = entries.get("path").strip();
    Diagnosis found = tester.test(origin, path);
    diagnosis = found;
    String text = (found.finding() + " " + found.advice()).strip();
    boolean proved =
        found.cacheable() == null ? !path.replace("/", "").isEmpty() : found.cacheable();
    if (!found.ok()) {
      Notices.faultFound(text);
    } else if (proved) {
      Notices.done(text);
    } else {
      Notices.warn(text);
    }
  }

  private void put(String wanted) {
    Origin.requireName(wanted);
    if (name.isEmpty() && origins.find(wanted).isPresent()) {
      throw new InvalidSetting("name is taken by another origin");
    }
    Origin origin = typed(wanted);
    Optional<Allow> allow =
        Optional.of(entries.get("allow"))
            .filter(text -> name.isEmpty() && !text.isBlank())
            .map(Allow::parse);
    origins
        .serving(wanted)
        .filter(old -> !old.upstream().url().equals(origin.upstream().url()))
        .ifPresent(old -> loss.ofMoving(old, origin).require());
    if (allow.filter(Allow::isAnyone).isPresent()) {
      AccessWords.opening(wanted, "").require();
    }
    origins.put(origin);
    allow.ifPresent(allowed -> access.allow(wanted, allowed));
  }

  private Origin typed(String as) {
    Map<String, String> fields = entries.given(OriginBody.class);
    if (!entries.get("password").isEmpty()) {
      fields.put("password", entries.get("password"));
    } else if (fields.containsKey("username")) {
      fields.put("password", keptPassword());
    }
    return FormEntries.read(OriginBody.class, fields).toOrigin(as);
  }

  /** A stored password is never sent to another address, or under another user name. */
  private String keptPassword() {
    Upstream stored = origins.find(name).map(Origin::upstream).orElse(null);
    Upstream.Credentials login = stored == null ? null : stored.credentials();
    if (stored == null || login == null) {
      return "";
    }
    if (!stored.url().toString().equals(entries.get("url").strip())
        || !login.username().equals(entries.get("username").strip())) {
      throw new InvalidSetting(
          "password must be typed again, since the address or the user name has changed");
    }
    return login.password();
  }

  private void show(Origin origin) {
    name = origin.name();

    entries.show(texts(origin));
  }

  private void catchUp() {
    origins.find(name).map(OriginPage::texts).ifPresent(entries::catchUp);
  }

  private static Map<String, String> texts(Origin origin) {
    Upstream.Credentials login = origin.upstream().credentials();
    Map<String, String> texts = FormEntries.texts(origin.settings());
    texts.put("url", origin.upstream().url().toString());
    texts.put("username", login == null ? "" : login.username());
    texts.put("password", "");
    return texts;
  }
}
