package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Allow;
import org.lamina.node.diagnosis.OriginTester;
import org.lamina.node.origin.Dialects;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.view.Diagnosis;
import org.lamina.rtsp.api.Dialect;
import org.lamina.rtsp.api.Upstream;
import org.lamina.web.api.Forms;

/** Adds, changes, tests and removes one origin. */
@Named
@ViewScoped
public class OriginPage implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private transient Origins origins;
  @EJB private transient OriginTester tester;
  @EJB private transient AccessRules access;
  @Inject private transient Asked asked;
  @Inject private transient User user;

  private final Entries entries = new Entries("origin");
  private String name = "";
  private boolean neverThin;
  private transient @Nullable Diagnosis diagnosis;

  @PostConstruct
  void read() {
    origins.find(asked.text("name")).ifPresent(this::show);
  }

  /** Empty for one that is not yet registered. */
  public String getName() {
    return name;
  }

  public Map<String, String> getTyped() {
    return entries.typed;
  }

  public boolean isNeverThin() {
    return neverThin;
  }

  public void setNeverThin(boolean neverThin) {
    this.neverThin = neverThin;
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

  public void save() throws IOException {
    user.requireAdmin();
    Entries.leaveIf(entries.attempt(this::put), "/origin.xhtml?saved=yes&name=" + name);
  }

  /** An administrator tests what is typed, saved or not; an operator what is registered. */
  public void test() {
    user.requireOperator();
    diagnosis = null;
    entries.attempt(
        () ->
            (user.isAdmin()
                    ? Optional.of(typed(name.isEmpty() ? "untitled" : name))
                    : origins.find(name))
                .ifPresent(origin -> diagnosis = tester.test(origin, entries.get("path").strip())));
  }

  public void remove() throws IOException {
    user.requireAdmin();
    Entries.leaveIf(Notices.attempt(() -> origins.remove(name)), "/origins.xhtml");
  }

  private void put() {
    String wanted = name.isEmpty() ? entries.get("name").strip() : name;
    Origin.requireName(wanted);
    if (name.isEmpty() && origins.find(wanted).isPresent()) {
      throw new InvalidSetting("name is that of another origin");
    }
    Origin origin = typed(wanted);
    Optional<Allow> allow =
        Optional.of(entries.get("allow"))
            .filter(text -> name.isEmpty() && !text.isBlank())
            .map(Allow::parse);
    origins.put(origin);
    allow.ifPresent(allowed -> access.allow(wanted, allowed));
    show(origin);
  }

  private Origin typed(String as) {
    Map<String, @Nullable Object> fields =
        entries.given(
            "url",
            "username",
            "transport",
            "bitsPerSecond",
            "schedule",
            "link",
            "viewerBitsPerSecond",
            "tokenParameters");
    for (String field : List.of("maxSessions", "fillSpeed", "lifetimeSeconds")) {
      String number = entries.get(field).strip();
      if (!number.isEmpty()) {
        fields.put(field, number.matches("\\d{1,9}") ? Integer.valueOf(number) : number);
      }
    }
    fields.put("neverThin", neverThin);
    if (!entries.get("password").isEmpty()) {
      fields.put("password", entries.get("password"));
    } else if (fields.containsKey("username")) {
      fields.put("password", keptPassword());
    }
    return Forms.origin(as, fields);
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
    Upstream upstream = origin.upstream();
    name = origin.name();
    neverThin = origin.neverThin();
    entries.typed.putAll(
        Map.of(
            "url",
            upstream.url().toString(),
            "password",
            "",
            "username",
            Optional.ofNullable(upstream.credentials())
                .map(Upstream.Credentials::username)
                .orElse(""),
            "transport",
            upstream.transport().name().toLowerCase(Locale.ROOT),
            "maxSessions",
            Objects.toString(origin.maxSessions(), ""),
            "bitsPerSecond",
            Figures.typed(origin.bitsPerSecond()),
            "schedule",
            Objects.toString(origin.schedule().text(), ""),
            "link",
            Objects.toString(origin.link(), ""),
            "viewerBitsPerSecond",
            Figures.typed(origin.viewerBitsPerSecond())));
    Dialect dialect = upstream.dialect();
    entries.typed.put("tokenParameters", Objects.toString(Dialects.tokensOf(dialect), ""));
    entries.typed.put(
        "fillSpeed", dialect.fillSpeed() == 1 ? "" : String.valueOf(dialect.fillSpeed()));
    entries.typed.put("lifetimeSeconds", Objects.toString(dialect.lifetimeSeconds(), ""));
  }
}
