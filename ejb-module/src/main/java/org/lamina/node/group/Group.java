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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
  private static final Question<String, Boolean> ANNOUNCEMENT =
      new Question<>("announcement", String.class, Boolean.class);

  /** For an answer that needs no more than the database. */
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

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
    MemberList members = joined.members();
    members.publish();
    grid = joined;
    var rounds = new MemberRounds(ThisMember.NAME, events::fire);
    repeat(500, members::publish);
    repeat(1000, () -> rounds.next(members.present()));
    repeat(60_000, members::sweep);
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

  /**
   * Has {@link Announced} fired on the other members, and waits up to {@link #TIMEOUT} until they
   * have followed. Call it after the commit, and with no lock that its observers take.
   */
  public void announce(String topic) {
    askOthers(ANNOUNCEMENT, topic);
  }

  public Membership membership() {
    return members()
        .map(members -> new Membership(ThisMember.NAME, members.addresses(), secret))
        .orElse(Membership.ALONE);
  }

  /** The member that does the work which only one may do; empty on a single node. */
  public Optional<String> timekeeper() {
    return members().flatMap(MemberList::timekeeper);
  }

  /** Tells the others whether this member is ready to serve. */
  public void serving(boolean ready) {
    members().ifPresent(members -> members.ready(ready));
  }

  /** Has {@link Asked} fired on the others, and returns the answers that come, by member. */
  public <Q, A> Map<String, A> askOthers(Question<Q, A> question, Q argument) {
    return grid()
        .map(joined -> joined.calls().ask(joined.members().others(), question, argument, TIMEOUT))
        .orElse(Map.of());
  }

  /** A deletion is not reported as done while a member that serves has not confirmed it. */
  public void requireConfirmed(Set<String> answered) {
    members().ifPresent(members -> members.requireAnswersFromAll(answered));
  }

  /** Asks one member. Empty if it fails, is not there or takes too long. */
  public <Q, A> Optional<A> ask(
      String member, Question<Q, A> question, Q argument, Duration timeout) {
    return grid()
        .map(
            joined -> joined.calls().ask(List.of(member), question, argument, timeout).get(member));
  }

  public void publishUse(Map<String, LinkUse> byOrigin) {
    members().ifPresent(members -> members.use(byOrigin));
  }

  /** What the other live members together take of each origin. */
  public Map<String, LinkUse> othersUse() {
    return members().map(MemberList::othersUse).orElse(Map.of());
  }

  private void asked(Asked question) {
    if (question.subject().equals(ANNOUNCEMENT.subject())) {
      question.answer(
          ANNOUNCEMENT,
          topic -> {
            events.fire(new Announced(topic));
            return true;
          });
    } else {
      events.fire(question);
    }
  }

  private Optional<MemberList> members() {
    return grid().map(DataGrid::members);
  }

  private Optional<DataGrid> grid() {
    return Optional.ofNullable(grid);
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
