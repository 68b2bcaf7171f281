package org.lamina.node.origin;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.media.title.TitleName;
import org.lamina.node.database.TitleLock;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;
import org.lamina.node.group.ThisMember;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;

/**
 * The registered origins. Reading takes no lock, transaction or query; a change is committed before
 * it takes effect.
 */
@Singleton
@Startup
@DependsOn("StoredSecrets")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Origins {
  @EJB private OriginTable table;
  @EJB private Group group;
  @Inject private KnownOrigins known;
  @Inject private TitleLock titleLock;
  @Inject private Event<OriginMoved> moved;
  @Inject private Event<OriginsChanged> changed;

  private static final String LIBRARY = "library";

  private volatile @Nullable Origin library;
  private final Map<String, Origin> byName = new ConcurrentHashMap<>();

  /** Fires no event: the cache loads afterwards, from a table without a moved origin's titles. */
  @PostConstruct
  void load() {
    registered().values().forEach(this::adopt);
    // Raw, because a password may look like a property expression.
    String setting = ConfigProvider.getConfig().getConfigValue("lamina.origins").getRawValue();
    if (setting != null) {
      StartupOrigins.parse(setting, byName).forEach(this::store);
    }
    String folder = ConfigProvider.getConfig().getConfigValue("lamina.library").getRawValue();
    if (folder != null && !folder.isEmpty()) {
      library =
          new Origin(
              LIBRARY, new OriginUrl(Path.of(folder).toUri(), null), OriginSettings.of(Map.of()));
    }
    recordLibrary();
  }

  /** The origin that serves a name's titles: the registered one, or else the built-in library. */
  public Optional<Origin> serving(String name) {
    return find(name).or(() -> Optional.ofNullable(name.equals(LIBRARY) ? library : null));
  }

  /** {@link #serving} without a call through the container, for callers that ask at each block. */
  public Function<String, Optional<Origin>> directory() {
    return this::serving;
  }

  public Optional<Origin> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** A name as it was given, without its origin's tokens. */
  public TitleName withoutTokens(TitleName given) {
    return find(given.origin())
        .map(
            origin ->
                new TitleName(
                    given.origin(), origin.upstream().dialect().withoutTokens(given.path())))
        .orElse(given);
  }

  /** All origins, by name. */
  public List<Origin> list() {
    return byName.values().stream().sorted(Comparator.comparing(Origin::name)).toList();
  }

  /** Adds or replaces an origin, and tells whether it is new. */
  public boolean put(Origin origin) {
    boolean added = putLocally(origin);
    changed.fire(new OriginsChanged());
    group.announce(Announced.ORIGINS);
    return added;
  }

  /** Removes an origin with its titles, and tells whether there was one. */
  public boolean remove(String name) {
    boolean removed = removeLocally(name);
    changed.fire(new OriginsChanged());
    group.announce(Announced.ORIGINS);
    return removed;
  }

  public void announced(@Observes Announced announcement) {
    if (announcement.topic().equals(Announced.ORIGINS)) {
      follow();
      changed.fire(new OriginsChanged());
    }
  }

  /** Reloads the origins, which another member of the group may have changed. */
  private synchronized void follow() {
    if (!ThisMember.isInGroup()) {
      return;
    }
    Map<String, OriginRow> rows = registered();
    for (String name : List.copyOf(byName.keySet())) {
      if (!rows.containsKey(name)) {
        move(name, () -> forget(name));
      }
    }
    rows.forEach(
        (name, row) -> {
          if (serving(name).isEmpty() || known.isCurrent(row)) {
            adopt(row);
          } else {
            move(name, () -> adopt(row));
          }
        });
  }

  private Map<String, OriginRow> registered() {
    Map<String, OriginRow> rows = new HashMap<>();
    table.load().stream()
        .filter(row -> !row.upstream().is(Capability.BUILT_IN))
        .forEach(row -> rows.put(row.name(), row));
    return rows;
  }

  private void adopt(OriginRow row) {
    known.learn(row);
    byName.put(row.name(), new Origin(row.name(), row.address(), row.settings()));
  }

  private void forget(String name) {
    byName.remove(name);
    known.forget(name);
  }

  private synchronized boolean putLocally(Origin origin) {
    follow();
    requireLink(origin);
    Origin old = byName.get(origin.name());
    if (serving(origin.name()).stream()
        .allMatch(before -> before.upstream().url().equals(origin.upstream().url()))) {
      store(origin);
    } else {
      move(origin.name(), () -> store(origin));
    }
    return old == null;
  }

  private synchronized boolean removeLocally(String name) {
    follow();
    if (!byName.containsKey(name)) {
      return false;
    }
    requireUnshared(name, "be removed");
    move(
        name,
        () -> {
          table.remove(name);
          forget(name);
          recordLibrary();
        });
    return true;
  }

  /** An origin may share only the link of one that has its own, so a budget is one look-up away. */
  private void requireLink(Origin origin) {
    if (origin.link() == null) {
      return;
    }
    Origin owner = byName.get(origin.link());
    if (owner == null) {
      throw new InvalidSetting("link names " + origin.link() + ", which is not registered");
    }
    requireUnshared(origin.name(), "share another's");
    if (owner.link() != null) {
      throw new InvalidSetting(
          "link names "
              + owner.name()
              + ", which shares the link of "
              + owner.link()
              + "; name that origin");
    }
  }

  private void requireUnshared(String name, String change) {
    List<String> sharing =
        list().stream().filter(other -> name.equals(other.link())).map(Origin::name).toList();
    if (!sharing.isEmpty()) {
      throw new Conflict(
          "The origin "
              + name
              + " cannot "
              + change
              + " while its link is shared by "
              + String.join(", ", sharing));
    }
  }

  /** Stores the library as an origin, because each title's row refers to an origin's. */
  private void recordLibrary() {
    Origin builtIn = library;
    if (builtIn != null && !byName.containsKey(LIBRARY)) {
      table.put(new OriginRow(builtIn));
    }
  }

  private void store(Origin origin) {
    var row = new OriginRow(origin);
    table.put(row);
    known.learn(row);
    byName.put(origin.name(), origin);
  }

  private void move(String name, Runnable change) {
    titleLock.hold(
        () -> {
          change.run();
          moved.fire(new OriginMoved(name));
        });
  }
}
