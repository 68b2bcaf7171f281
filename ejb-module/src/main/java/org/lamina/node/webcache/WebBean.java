package org.lamina.node.webcache;

import static java.util.concurrent.CompletableFuture.failedFuture;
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
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.event.Observes;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Predicate;
import org.eclipse.microprofile.config.ConfigProvider;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.LinkBean;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.database.Database;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginMoved;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;
import org.lamina.node.webcache.fetch.WebClient;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.serve.WebCache;
import org.lamina.node.webcache.serve.WebResponse;
import org.lamina.node.webcache.store.StoredAmount;
import org.lamina.node.webcache.store.WebIndex;
import org.lamina.node.webcache.store.WebObject;
import org.lamina.node.webcache.store.WebStore;

/** The web objects: what viewers ask for, and what the console and the API read. */
@Singleton
@Startup
@DependsOn({"CacheBean", "LinkBean"})
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class WebBean {
  /** They wait only for the disk. */
  private static final int WORKERS = 8;

  @EJB private CacheBean video;
  @EJB private Origins origins;
  @EJB private Policies policies;
  @EJB private LinkBean links;
  @EJB private WebObjectTable table;
  @EJB private Database database;
  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedThreadFactory threads;

  private Function<String, Optional<Origin>> directory;
  private Counters counters;
  private ExecutorService workers;
  private LinkBudgets budgets;
  private WebClient client;
  private WebStore store;
  private WebCache cache;
  private WebJournal journal;
  private Future<?> writing;

  @PostConstruct
  void start() {
    Clock clock = Clock.systemUTC();
    directory = origins.directory();
    counters = links.counters();
    Path folder =
        Path.of(ConfigProvider.getConfig().getValue("lamina.cache.dir", String.class), "web");
    store = new WebStore(folder, share(policies.current()), clock, links::webBytesOnDisk);
    store.restore(table.load());
    store.dropAll(object -> !hasItsOrigin(object));
    workers = Executors.newFixedThreadPool(WORKERS, threads);
    budgets = new LinkBudgets(video.planner(), workers);
    client = WebClient.ofNode(workers);
    cache = new WebCache(store, clock, workers);
    journal = new WebJournal(store, table, database);
    writing = scheduler.scheduleWithFixedDelay(journal::write, 1, 1, SECONDS);
  }

  @PreDestroy
  void stop() {
    writing.cancel(false);
    client.close();
    // An interrupt would fail the read of a sound slice, which would then be deleted.
    workers.shutdown();
    journal.write();
  }

  /**
   * Answers viewers with no call through the container, for the HTTP ports to keep. It waits for
   * nothing, and its futures may fail with a {@link WebRefusal}.
   */
  public Function<WebRequest, CompletableFuture<WebResponse>> answers() {
    return this::answer;
  }

  private CompletableFuture<WebResponse> answer(WebRequest request) {
    String name = request.name().origin();
    Origin origin = directory.apply(name).filter(Origin::hasWebObjects).orElse(null);
    if (origin == null) {
      return failedFuture(new WebRefusal(404, "No http(s) origin has this name"));
    }
    Upstream upstream = origin.upstream();
    return cache
        .answer(
            request,
            upstream,
            client.addressOf(upstream, request.name().path(), budgets.of(origin)))
        .thenApply(
            answer -> {
              if (!isAt(name, upstream.url().toString())) {
                // The origin's URL has changed while the response was on its way.
                store.dropAll(object -> !hasItsOrigin(object));
              }
              var body = new CountedBody(answer.body(), counters, new Subject.Origin(name));
              return new WebResponse(answer.status(), answer.fields(), body);
            });
  }

  public WebUsage usage() {
    WebIndex index = store.index();
    return new WebUsage(index.count(), index.bytes(), index.limit());
  }

  /** A page of the matching objects, in order of name. */
  public Page<StoredAmount> list(Predicate<WebObject> which, int offset, int limit) {
    List<StoredAmount> all = store.index().holdings(which);
    return new Page<>(all.stream().skip(offset).limit(limit).toList(), all.size());
  }

  /** Tells how many objects were dropped. Downloads under way go on to their end. */
  public int purge(Predicate<WebObject> which) {
    int count = store.dropAll(which);
    journal.write();
    return count;
  }

  public void originMoved(@Observes OriginMoved event) {
    store.dropAll(object -> object.name().origin().equals(event.name()));
  }

  public void policyChanged(@Observes Policy policy) {
    store.limit(share(policy));
  }

  private boolean hasItsOrigin(WebObject object) {
    return isAt(object.name().origin(), object.source());
  }

  private boolean isAt(String name, String url) {
    return directory
        .apply(name)
        .filter(now -> now.upstream().url().toString().equals(url))
        .isPresent();
  }

  private static long share(Policy policy) {
    return policy.cacheBytes() / 100 * policy.webDiskPercent();
  }
}
