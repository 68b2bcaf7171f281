package org.lamina.node.access;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.lamina.node.access.RuleSnapshot.Guard;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.database.NativeSql;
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

  public RuleSnapshot load() {
    Vault vault = Vault.ofNode();
    Map<String, Guard> guarded = new HashMap<>();
    for (Object[] row :
        NativeSql.rows(
            entities,
            "select origin, array_to_string(networks, ' ') as networks,"
                + " array_to_string(accounts, ' ') as accounts, sealed_signing_key,"
                + " array_to_string(array(select peer from origin_access_peer p where p.origin = a.origin), ' ') as peers,"
                + " this_machine from origin_access a")) {
      String origin = (String) row[0];
      String key = row[3] == null ? null : vault.open(Secret.SIGNING_KEY, origin, (String) row[3]);
      var rules =
          new Rules(
              Allow.words((String) row[1], " "),
              Allow.words((String) row[2], " "),
              key != null,
              Allow.words((String) row[4], " "),
              (Boolean) row[5]);
      guarded.put(origin, Guard.of(rules, key));
    }
    Map<String, String> digests = new HashMap<>();
    for (Object[] row :
        NativeSql.rows(entities, "select name, sealed_digest from viewer_account")) {
      String name = (String) row[0];
      digests.put(name, vault.open(Secret.VIEWER_DIGEST, name, (String) row[1]));
    }
    Set<String> open = names("select origin from open_origin");
    open.removeAll(guarded.keySet());
    return new RuleSnapshot(
        guarded, open, digests, Guard.of(Rules.byDefault(names("select name from peer")), null));
  }

  /** An origin keeps its signing key for as long as it accepts signed addresses. */
  public void restrict(String origin, Rules rules) {
    RuleSnapshot now = locked();
    for (String account : rules.accounts()) {
      if (!now.digests().containsKey(account)) {
        throw new InvalidSetting("accounts names " + account + ", which is no viewer account");
      }
    }
    for (String peer : rules.peers()) {
      if (!now.unguarded().rules().peers().contains(peer)) {
        throw new InvalidSetting("peers names " + peer + ", which is no registered peer");
      }
    }
    write(now, origin, rules);
  }

  public void open(String origin) {
    RuleSnapshot now = locked();
    requireRegistered(origin);
    if (!now.open().contains(origin)) {
      clear(origin);
      NativeSql.update(entities, "insert into open_origin values (?1)", origin);
      audit.changed("access.put", origin, state(now, origin), OPEN);
    }
  }

  public void allow(String origin, Allow allowed) {
    if (allowed.isAnyone()) {
      open(origin);
    } else {
      RuleSnapshot now = locked();
      requireRegistered(origin);
      write(now, origin, now.guardOf(origin).rules().withNetworks(allowed.networks()));
    }
  }

  public void reset(String origin) {
    RuleSnapshot now = locked();
    if (now.open().contains(origin) || now.guarded().containsKey(origin)) {
      clear(origin);
      audit.changed("access.delete", origin, state(now, origin), now.unguarded().rules().toJson());
    }
  }

  /** Tells whether the account is new. */
  public boolean putAccount(String name, String digest) {
    String present = locked().digests().get(name);
    if (digest.equals(present)) {
      return false;
    }
    boolean added = present == null;
    NativeSql.update(
        entities,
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

  /**
   * Removes an account, from all rules too; no origin becomes open by that. Tells whether there was
   * such an account.
   */
  public boolean removeAccount(String name) {
    RuleSnapshot now = locked();
    if (!now.digests().containsKey(name)) {
      return false;
    }
    now.guarded()
        .forEach(
            (origin, old) -> {
              if (old.rules().accounts().contains(name)) {
                write(now, origin, old.rules().without(name));
              }
            });
    NativeSql.update(entities, "delete from viewer_account where name = ?1", name);
    audit.changed("viewer-account.delete", name, account(name, "set"), null);
    return true;
  }

  private void write(RuleSnapshot now, String origin, Rules rules) {
    Guard old = now.guarded().get(origin);
    if (old != null && old.rules().equals(rules)) {
      return;
    }
    String key =
        Objects.requireNonNullElseGet(old == null ? null : old.signingKey(), Vault::newKey);
    clear(origin);
    NativeSql.update(
        entities,
        "insert into origin_access"
            + " values (?1, string_to_array(?2, ' '), string_to_array(?3, ' '), nullif(?4, ''),"
            + " cast(?5 as boolean))",
        origin,
        String.join(" ", rules.networks()),
        String.join(" ", rules.accounts()),
        rules.signedAddresses() ? Vault.ofNode().seal(Secret.SIGNING_KEY, origin, key) : "",
        String.valueOf(rules.thisMachine()));
    rules
        .peers()
        .forEach(
            peer ->
                NativeSql.update(
                    entities, "insert into origin_access_peer values (?1, ?2)", origin, peer));
    audit.changed("access.put", origin, state(now, origin), rules.toJson());
  }

  private void clear(String origin) {
    NativeSql.update(entities, "delete from origin_access where origin = ?1", origin);
    NativeSql.update(entities, "delete from open_origin where origin = ?1", origin);
  }

  private void requireRegistered(String origin) {
    if (!names("select name from origin").contains(origin)) {
      throw new InvalidSetting("There is no origin " + origin + " to let viewers in to");
    }
  }

  private static String state(RuleSnapshot snapshot, String origin) {
    return snapshot.open().contains(origin) ? OPEN : snapshot.guardOf(origin).rules().toJson();
  }

  private Set<String> names(String sql) {
    List<?> rows = entities.createNativeQuery(sql).getResultList();
    return rows.stream().map(String.class::cast).collect(Collectors.toCollection(HashSet::new));
  }

  /** The members of a group change these tables in turn. */
  private RuleSnapshot locked() {
    NativeSql.update(entities, "lock table origin_access in exclusive mode");
    return load();
  }

  private static String account(String name, String password) {
    return new AuditedState().with("name", name).with("password", password).json();
  }
}
