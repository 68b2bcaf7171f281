package org.lamina.node.group;

import com.hazelcast.core.HazelcastInstance;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;

/** The other members; a single node has none. Reading takes no lock and asks nobody. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Group {
  private static final Logger LOG = Logger.getLogger(Group.class.getName());
  private static final String ANNOUNCEMENT = "announcement";

  /** For an answer that needs no more than the database. */
  public static final Duration PATIENCE = Duration.ofSeconds(5);

  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedExecutorService executor;
  @Resource private ContextService contexts;
  @Inject private Event<Object> events;

  /** Not asked for on a single node, where it is off. */
  @Inject private Instance<HazelcastInstance> dataGrid;

  private final List<Future<?>> repeated = new ArrayList<>();
  private volatile @Nullable DataGrid grid;
  private String secret = "";

  @PostConstruct
  void join() {
    if (ThisMember.NAME.isEmpty()) {
      return;
    }
    Config config = ConfigProvider.getConfig();
    secret = config.getValue("lamina.group.secret", String.class);
    // The grid's threads know nothing of the application.
    Executor inContext = contexts.currentContextExecutor();
    Executor workers = task -> executor.execute(() -> inContext.execute(task));
    var joined =
        new DataGrid(
            dataGrid.get(), config.getValue("lamina.member.url", URI.class), workers, this::asked);
    joined.publish();
    grid = joined;
    var rounds = new MemberRounds(events::fire);
    repeat(500, joined::publish);
    repeat(1000, () -> rounds.next(joined.roster().present()));
    repeat(60_000, joined.roster()::sweep);
  }

  @PreDestroy
  void leave() {
    repeated.forEach(task -> task.cancel(false));
    grid().ifPresent(DataGrid::close);
    grid = null;
  }

  /** This member's stable name; empty on a single node. */
  public String self() {
    return ThisMember.NAME;
  }

  public Membership membership() {
    return grid().map(this::membership).orElse(Membership.ALONE);
  }

  /** The member that runs the singleton timer. */
  public Optional<String> timekeeper() {
    return grid().flatMap(joined -> joined.serving().stream().findFirst()).map(MemberInfo::name);
  }

  /** Has the others list this member, or not. */
  public void serving(boolean ready) {
    grid().ifPresent(joined -> joined.ready(ready));
  }

  /**
   * Has {@link Announced} fired on the other members, and waits up to {@link #PATIENCE} until they
   * have followed. Call it after the commit, and with no lock that its observers take.
   */
  public void announce(String topic) {
    askOthers(ANNOUNCEMENT, List.of(topic));
  }

  /** Has {@link Asked} fired on the others, and returns the answers that come, by member. */
  public Map<String, List<String>> askOthers(String subject, List<String> arguments) {
    return grid()
        .map(joined -> joined.ask(joined.others(), subject, arguments, PATIENCE))
        .orElse(Map.of());
  }

  /** The same for one member. Empty if it fails, is not there or takes too long. */
  public Optional<List<String>> ask(
      String member, String subject, List<String> arguments, Duration patience) {
    return grid()
        .map(joined -> joined.ask(List.of(member), subject, arguments, patience).get(member));
  }

  public void publishUse(Map<String, LinkUse> byOrigin) {
    grid().ifPresent(joined -> joined.use(byOrigin));
  }

  /** By origin, summed over the other live members. */
  public Map<String, LinkUse> othersUse() {
    Map<String, LinkUse> sum = new HashMap<>();
    grid().stream()
        .flatMap(joined -> joined.roster().present().stream())
        .filter(card -> !card.name().equals(ThisMember.NAME))
        .forEach(
            card -> card.use().forEach((origin, use) -> sum.merge(origin, use, LinkUse::plus)));
    return sum;
  }

  private Optional<DataGrid> grid() {
    return Optional.ofNullable(grid);
  }

  private Membership membership(DataGrid joined) {
    Map<String, URI> members = new HashMap<>();
    joined.serving().forEach(card -> members.put(card.name(), card.url()));
    members.put(ThisMember.NAME, joined.own().url());
    return new Membership(ThisMember.NAME, members, secret);
  }

  private void asked(Asked question) {
    if (question.subject().equals(ANNOUNCEMENT)) {
      events.fire(new Announced(question.arguments().get(0)));
      question.answer().accept(List.of());
    } else {
      events.fire(question);
    }
  }

  /** The work may wait, so it leaves the scheduler's thread, which the cache's upkeep needs. */
  private void repeat(long millis, Runnable work) {
    var idle = new Semaphore(1);
    Runnable once =
        () -> {
          if (idle.tryAcquire()) {
            try {
              work.run();
            } catch (RuntimeException e) {
              LOG.warning("The Data Grid failed, and will be tried again: " + e);
            } finally {
              idle.release();
            }
          }
        };
    repeated.add(
        scheduler.scheduleWithFixedDelay(
            () -> executor.execute(once), millis, millis, TimeUnit.MILLISECONDS));
  }
}
