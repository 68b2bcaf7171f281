package org.lamina.node.diagnosis;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import java.net.URI;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.cache.LinkBean;
import org.lamina.node.origin.Origin;

/** Which origins are down, as this member sees them now. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class OriginStates {
  private static final Logger LOG = Logger.getLogger(OriginStates.class.getName());
  private static final int AT_ONCE = 16;

  @EJB private LinkBean links;
  @EJB private OriginTester tester;
  @Resource private ManagedThreadFactory threads;

  private ThreadPoolExecutor probing;
  private Probes<Target> probes;

  /** An origin that is given another address starts afresh. */
  private record Target(String name, URI url, Upstream.Transport transport) {
    Target(Origin origin) {
      this(origin.name(), origin.upstream().url(), origin.upstream().transport());
    }
  }

  @PostConstruct
  void start() {
    probing =
        new ThreadPoolExecutor(AT_ONCE, AT_ONCE, 30, SECONDS, new LinkedBlockingQueue<>(), threads);
    probing.allowCoreThreadTimeOut(true);
    probes = new Probes<>(InstantSource.system(), probing);
  }

  @PreDestroy
  void stop() {
    probing.shutdownNow();
  }

  /** The state of each origin, by name. It waits up to a second for the probes that it starts. */
  public Map<String, OriginState> of(List<Origin> all) {
    probes.keepOnly(all.stream().map(Target::new).collect(toSet()));
    List<CompletableFuture<?>> started = new ArrayList<>();
    for (Origin origin : all) {
      Long rate = links.load(origin.name()).bitsPerSecond();
      if (rate != null && rate > 0) {
        probes.heard(new Target(origin));
      } else {
        probes.refresh(new Target(origin), () -> tester.probe(origin)).ifPresent(started::add);
      }
    }
    await(started);
    return all.stream().collect(toMap(Origin::name, origin -> probes.state(new Target(origin))));
  }

  private static void await(List<CompletableFuture<?>> started) {
    try {
      CompletableFuture.allOf(started.toArray(CompletableFuture<?>[]::new)).get(1, SECONDS);
    } catch (TimeoutException | ExecutionException unfinished) {
      LOG.log(Level.FINE, "a later look has the probe's finding", unfinished);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
  }
}
