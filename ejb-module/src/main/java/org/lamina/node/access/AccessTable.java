package org.lamina.node.access;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.json.Json;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.Query;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.access.Register.Guard;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.secret.Secret;
import org.lamina.node.secret.Vault;
import org.lamina.node.settings.InvalidSetting;

/** The tables of rules and of viewer accounts. A change commits with its audit record. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class AccessTable {
  private static final String OPEN = "{\"open\":true}";

  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;

  public Register load() {
    Vault vault = Vault.ofNode();
    Map<String, Guard> guarded = new HashMap<>();
    for (Object[] row :
        rows(
            "select origin, array_to_string(networks, ' ') as networks,"
                + " array_to_string(accounts, ' ') as accounts, sealed_signing_key"
                + " from origin_access")) {
      String origin = (String) row[0];
      String key = row[3] == null ? null : vault.open(Secret.SIGNING_KEY, origin, (String) row[3]);
      guarded.put(origin, Guard.of(words(row[1]), words(row[2]), key));
    }
    Map<String, String> digests = new HashMap<>();
    for (Object[] row : rows("select name, sealed_digest from viewer_account")) {
      String name = (String) row[0];
      digests.put(name, vault.open(Secret.VIEWER_DIGEST, name, (String) row[1]));
    }
    return new Register(guarded, digests);
  }

  /** An origin keeps its signing key for as long as it accepts signed addresses. */
  public void restrict(String origin, Rules rules) {
    Register now = locked();
    for (String account : rules.accounts()) {
      if (!now.digests().containsKey(account)) {
        throw new InvalidSetting("accounts names " + account + ", which is no viewer account");
      }
    }
    write(origin, now.guarded().get(origin), rules);
  }

  public void open(String origin) {
    Guard old = locked().guarded().get(origin);
    if (old != null) {
      update("delete from origin_access where origin = ?1", origin);
      audit.changed("access.delete", origin, old.rules().toJson(), OPEN);
    }
  }

  /** Tells whether the account is new. */
  public boolean putAccount(String name, String digest) {
    boolean added = !locked().digests().containsKey(name);
    update(
        "insert into viewer_account values (?1, ?2)"
            + " on conflict (name) do update set sealed_digest = excluded.sealed_digest",
        name,
        Vault.ofNode().seal(Secret.VIEWER_DIGEST, name, digest));
    audit.changed(
        "viewer-account.put",
        name,
        added ? null : account(name, "set"),
        account(name, added ? "set" : "changed"));
    return added;
  }

  /** Takes it out of all rules too, which opens no origin. Tells whether there was one. */
  public boolean removeAccount(String name) {
    Register now = locked();
    if (!now.digests().containsKey(name)) {
      return false;
    }
    now.guarded()
        .forEach(
            (origin, old) -> {
              if (old.rules().accounts().contains(name)) {
                write(origin, old, old.rules().without(name));
              }
            });
    update("delete from viewer_account where name = ?1", name);
    audit.changed("viewer-account.delete", name, account(name, "set"), null);
    return true;
  }

  private void write(String origin, @Nullable Guard old, Rules rules) {
    if (old != null && old.rules().equals(rules)) {
      return;
    }
    String key =
        Objects.requireNonNullElseGet(old == null ? null : old.signingKey(), Vault::newKey);
    update("delete from origin_access where origin = ?1", origin);
    update(
        "insert into origin_access"
            + " values (?1, string_to_array(?2, ' '), string_to_array(?3, ' '), nullif(?4, ''))",
        origin,
        String.join(" ", rules.networks()),
        String.join(" ", rules.accounts()),
        rules.signedAddresses() ? Vault.ofNode().seal(Secret.SIGNING_KEY, origin, key) : "");
    audit.changed("access.put", origin, old == null ? OPEN : old.rules().toJson(), rules.toJson());
  }

  /** The members of a group change both tables in turn. */
  private Register locked() {
    update("lock table origin_access in exclusive mode");
    return load();
  }

  private void update(String sql, String... values) {
    Query query = entities.createNativeQuery(sql);
    for (int i = 0; i < values.length; i++) {
      query.setParameter(i + 1, values[i]);
    }
    query.executeUpdate();
  }

  private List<Object[]> rows(String sql) {
    List<?> rows = entities.createNativeQuery(sql).getResultList();
    return rows.stream().map(Object[].class::cast).toList();
  }

  private static List<String> words(Object text) {
    return Stream.of(((String) text).split(" ", -1)).filter(word -> !word.isEmpty()).toList();
  }

  private static String account(String name, String password) {
    return Json.createObjectBuilder()
        .add("name", name)
        .add("password", password)
        .build()
        .toString();
  }
}
