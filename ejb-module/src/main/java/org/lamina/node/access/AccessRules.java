package org.lamina.node.access;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.event.Observes;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.ConfigProvider;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;
import org.lamina.node.access.RuleSnapshot.Guard;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginsChanged;
import org.lamina.node.peer.PeersChanged;
import org.lamina.node.secret.Vault;
import org.lamina.node.settings.InvalidSetting;

/**
 * Who may watch. Admitting and reading take no transaction or query; a change is committed before
 * it takes effect.
 */
@Singleton
@Startup
@DependsOn("Origins")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class AccessRules {
  private static final Pattern ACCOUNT = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._@-]{0,63}");
  private static final Pattern PASSWORD = Pattern.compile("[^\\p{Cc}\\p{Cs}]{8,64}");

  @EJB private AccessTable table;
  @EJB private AuditTrail audit;
  @EJB private Group group;
  @Resource private ManagedScheduledExecutorService scheduler;

  private volatile RuleSnapshot snapshot;
  private AccessRefusals refusals;
  private AccessPolicy policy;
  private Future<?> recording;

  @PostConstruct
  void start() {
    String allowed = ConfigProvider.getConfig().getConfigValue("lamina.allow").getRawValue();
    Allow.byOrigin(Objects.requireNonNullElse(allowed, "")).forEach(table::allow);
    snapshot = table.load();
    refusals = new AccessRefusals(audit::refused);
    policy =
        new AccessPolicy(
            new Nonces(Vault.ofNode().keyFor("nonces")),
            Vault.ofNode().keyFor("previews"),
            refusals,
            OwnMachine::has);
    recording =
        scheduler.scheduleWithFixedDelay(
            () -> refusals.recordUnanswered(Instant.now()), 1, 1, SECONDS);
  }

  @PreDestroy
  void stop() {
    recording.cancel(false);
    refusals.recordUnanswered(Instant.MAX);
  }

  /** The viewer, with its credential if it came in by one. */
  public Viewer admit(TitleName title, Viewer viewer, ViewerCredentials proof) throws Refusal {
    var request =
        new AccessRequest(
            viewer.way() != Viewer.Way.RTSP,
            viewer,
            viewer.way() == Viewer.Way.FORWARDED,
            title.origin(),
            title.path(),
            proof);
    return policy.admit(snapshot, request, Instant.now());
  }

  /** For the HTTP ports to keep. */
  public WebGate webGate() {
    return new WebGate(policy, () -> snapshot);
  }

  /**
   * A signature for an administrator's preview; empty if it needs none, or the rules allow none.
   */
  public Optional<String> preview(TitleName title, Viewer administrator) {
    return policy.preview(snapshot, title, administrator, Instant.now());
  }

  /** Whether a peer that has proved its secret may learn of an origin's titles, and take them. */
  public boolean admitsPeer(String origin, String peer) {
    return AccessPolicy.admitsPeer(snapshot, origin, peer);
  }

  /**
   * Tells, for an origin and an admitted viewer, why the viewing must end; empty if it need not.
   */
  public BiFunction<String, Viewer, Optional<String>> withdrawals() {
    return (origin, viewer) ->
        policy.withdrawal(snapshot, origin, viewer, viewer.way() == Viewer.Way.FORWARDED);
  }

  /** Whether anyone who can reach the node may watch the origin. */
  public boolean isOpen(String origin) {
    return snapshot.open().contains(origin);
  }

  /** The rules that an administrator has set; empty if the origin is open or has the default. */
  public Optional<Rules> rulesOf(String origin) {
    return Optional.ofNullable(snapshot.guarded().get(origin)).map(Guard::rules);
  }

  /** The origin's own rules, or else the default. They do not apply while it is open. */
  public Rules rulesOrDefault(String origin) {
    return snapshot.guardOf(origin).rules();
  }

  /** The registered peers' names, in order. */
  public List<String> peers() {
    return snapshot.unguarded().rules().peers();
  }

  /** The names that have rules, those of removed origins too. */
  public List<String> restricted() {
    return snapshot.guarded().keySet().stream().sorted().toList();
  }

  public void restrict(String origin, Rules rules) {
    table.restrict(origin, rules);
    changed();
  }

  public void open(String origin) {
    table.open(origin);
    changed();
  }

  /** Opens an origin, or replaces its networks and keeps its other rules. */
  public void allow(String origin, Allow allowed) {
    table.allow(origin, allowed);
    changed();
  }

  /** Restores an origin's default: only this machine and the registered peers may watch it. */
  public void reset(String origin) {
    table.reset(origin);
    changed();
  }

  /** The viewer accounts' names, in order. */
  public List<String> accounts() {
    return snapshot.digests().keySet().stream().sorted().toList();
  }

  /** The hash of an account's name and password. It lets in as the password does. */
  public Optional<String> digestOf(String account) {
    return Optional.ofNullable(snapshot.digests().get(account));
  }

  /** The origins whose rules name an account. */
  public List<String> originsOf(String account) {
    return restricted().stream()
        .filter(name -> rulesOf(name).filter(r -> r.accounts().contains(account)).isPresent())
        .toList();
  }

  /** Adds an account or changes its password, and tells whether it is new. */
  public boolean putAccount(String name, String password) {
    if (!ACCOUNT.matcher(name).matches()) {
      throw new InvalidSetting(
          "name must be 1 to 64 letters, digits, dots, underscores, hyphens or @,"
              + " and start with a letter or digit");
    }
    if (!PASSWORD.matcher(password).matches()) {
      throw new InvalidSetting("password must have 8 to 64 characters, and no control characters");
    }
    boolean added = table.putAccount(name, DigestAnswer.digestOf(name, password));
    changed();
    return added;
  }

  /** Tells whether there was such an account. */
  public boolean removeAccount(String name) {
    boolean removed = table.removeAccount(name);
    changed();
    return removed;
  }

  /** Signs an address. Its terms are in the audit trail before anyone gets it. */
  public SignedAddress sign(Origin origin, SigningRequest asked) {
    SigningRequest grant = origin.hasWebObjects() ? asked : asked.canonical();
    String name = origin.name();
    String key =
        Optional.ofNullable(snapshot.guarded().get(name))
            .map(Guard::signingKey)
            .orElseThrow(
                () ->
                    new InvalidSetting(
                        "The rules of "
                            + name
                            + " do not accept signed addresses; allow them first"));
    Instant expiry = Instant.now().plus(grant.validity()).truncatedTo(ChronoUnit.SECONDS);
    audit.changed(
        "address.sign",
        name,
        null,
        new AuditedState()
            .with("path", grant.path())
            .with("expiresAt", expiry)
            .with("prefix", grant.prefix())
            .json());
    String signature = Signature.of(key, name, grant.path(), grant.prefix(), expiry);
    return new SignedAddress(
        (origin.hasWebObjects() ? "/web/" : "/") + String.join("/", signature, name, grant.path()),
        origin.hasWebObjects(),
        expiry);
  }

  public void announced(@Observes Announced announced) {
    if (announced.topic().equals(Announced.ACCESS) || announced.topic().equals(Announced.PEERS)) {
      reload();
    }
  }

  /** An origin that is removed is no longer open. */
  public void originsChanged(@Observes OriginsChanged event) {
    reload();
  }

  public void peersChanged(@Observes PeersChanged event) {
    reload();
  }

  private void changed() {
    reload();
    group.announce(Announced.ACCESS);
  }

  /** One at a time, so that an older reading never replaces a newer. */
  private synchronized void reload() {
    snapshot = table.load();
  }
}
