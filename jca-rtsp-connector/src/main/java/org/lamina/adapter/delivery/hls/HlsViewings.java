package org.lamina.adapter.delivery.hls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.ViewingListener;
import org.lamina.adapter.delivery.rtsp.congestion.FairShares;
import org.lamina.adapter.delivery.rtsp.transport.RateLimits;
import org.lamina.adapter.lookup.TitleResolver;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Workers;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.hls.KnownBlocks;
import org.lamina.media.hls.SegmentPlan;
import org.lamina.media.layering.Layering;
import org.lamina.media.title.Title;

/** The node's HLS viewings. Starts them, and tells the beans of each start and end. */
public final class HlsViewings {
  /** One address can be a whole site behind a NAT. */
  static final int MAX_FOR_AN_ADDRESS = 5000;

  static final int MAX_VIEWINGS = 20_000;

  private static final Logger LOG = Logger.getLogger(HlsViewings.class.getName());

  /** With fewer viewings, a batch would seldom have two requests. */
  private static final int BATCHED_FROM = 200;

  private static final int TICK_MILLIS = 1000;
  private static final int MAX_CUT_OFF = 100_000;
  private static final int PLANNED_SEGMENTS = 1_000_000;

  /** What the beans do for viewings. */
  public record Beans(ViewingListener viewings, ReadListener reads, TitleResolver titles) {}

  private final Workers workers;
  private final RequestBatches batches;
  private final Executor endings;
  private final Beans beans;
  private final BlockReaders readers;
  private final BlockReaders.Timer timer;
  private final Function<String, FairShares> pools;
  private final Map<UUID, HlsViewing> byId = new ConcurrentHashMap<>();
  private final Quota<InetAddress> byAddress = new Quota<>(MAX_FOR_AN_ADDRESS);

  /** Ended, and not yet told to the beans, which take their counts from here if the node stops. */
  private final Map<UUID, HlsViewing> unrecorded = new ConcurrentHashMap<>();

  /**
   * Why viewings were cut off, by the half of the id that follows from the key. A player would else
   * start anew with its next request.
   */
  private final Cache<Long, Refusal> cutOff =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(MAX_CUT_OFF)
          .expireAfterAccess(Duration.ofDays(7))
          .build();

  private final Cache<Title, SegmentPlan> largePlans =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(PLANNED_SEGMENTS)
          .weigher((Title title, SegmentPlan plan) -> plan.size())
          .expireAfterWrite(Duration.ofMinutes(1))
          .build();

  private final SegmentLayouts layouts = new SegmentLayouts();
  private volatile boolean stopped;

  /**
   * Starts to look for idle viewings.
   *
   * @param endings writes their records, so that many that end at once hold up nobody's blocks
   * @param pools finds a network's shares by its name
   */
  public HlsViewings(
      Workers workers,
      Executor endings,
      Beans beans,
      BlockReaders readers,
      BlockReaders.Timer timer,
      Function<String, FairShares> pools) {
    this.workers = workers;
    batches = new RequestBatches(workers, timer);
    this.endings = endings;
    this.beans = beans;
    this.readers = readers;
    this.timer = timer;
    this.pools = pools;
    tick();
  }

  public Map<UUID, DeliveryStats> deliveries() {
    Map<UUID, DeliveryStats> all = new HashMap<>();
    byId.forEach((id, viewing) -> all.put(id, viewing.delivery()));
    unrecorded.forEach((id, viewing) -> all.put(id, viewing.delivery()));
    return all;
  }

  /** Ends a viewing, and refuses its addresses from now on, also if it is one of an earlier run. */
  public void cutOff(UUID id, String cause) {
    var refusal = new Refusal(Refusal.Kind.FORBIDDEN, cause);
    cutOff.put(id.getMostSignificantBits(), refusal);
    HlsViewing viewing = byId.get(id);
    if (viewing != null) {
      viewing.cutOff(refusal);
    }
  }

  /** Ends every viewing. When this returns, the calls that tell the beans so are queued. */
  public void endAll(String cause) {
    stopped = true;
    byId.values().forEach(viewing -> viewing.stop(cause));
  }

  /** On a busy node, a player that is in no hurry is answered in a batch. */
  CompletableFuture<HlsReply> answer(HlsViewing viewing, HlsAddress address) {
    return address.file().endsWith(".m4s") && viewing.asksAtLeisure() && byId.size() >= BATCHED_FROM
        ? batches.add(() -> viewing.answer(address))
        : viewing.answer(address);
  }

  /**
   * Its first half is a hash of the key, so the audit trail tells which keys are cut off, but no
   * key.
   */
  static UUID newId(String key) {
    return new UUID(
        UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).getMostSignificantBits(),
        UUID.randomUUID().getLeastSignificantBits());
  }

  /** Fails if a viewing with the same key has been cut off. */
  CompletableFuture<UUID> unlessCutOff(UUID id) {
    Refusal cause = cutOff.getIfPresent(id.getMostSignificantBits());
    return cause == null ? completedFuture(id) : CompletableFuture.failedFuture(cause);
  }

  /**
   * Completes once the beans have admitted the viewing.
   *
   * @param stockOrigin whether the title's fills bring all layers, whichever are ordered
   * @param askedAt the {@link System#nanoTime} of its first request
   * @param whenEnded is run once, unless the start fails
   */
  CompletableFuture<HlsViewing> start(
      HlsViewing.Identity identity, boolean stockOrigin, long askedAt, Runnable whenEnded) {
    Executor calls = workers.inOrder();
    UUID id = identity.id();
    return Async.on(
        calls,
        () -> {
          admit(identity);
          var rate = new SendRate(new RateLimits(pools));
          var means =
              new HlsViewing.Means(
                  calls,
                  timer,
                  readers.open(id, identity.tracks(), calls),
                  rate,
                  new Steering(
                      identity.isBrowser(), stockOrigin, Layering.count(identity.tracks())),
                  () -> Async.begin(Runnable::run, () -> knownBlocks(identity, calls)),
                  largePlans,
                  layouts);
          var viewing =
              new HlsViewing(
                  identity,
                  means,
                  askedAt,
                  (ended, cause, failed) -> {
                    whenEnded.run();
                    unrecorded.put(id, ended);
                    forget(identity, failed ? cause : null);
                    calls.execute(() -> endings.execute(() -> record(ended, cause, failed)));
                  });
          byId.put(id, viewing);
          rate.use(means.reader().refreshLimits());
          return viewing;
        });
  }

  /** Waits for the beans, and completes on the viewing's executor. */
  private CompletableFuture<KnownBlocks> knownBlocks(HlsViewing.Identity identity, Executor calls)
      throws Refusal {
    List<Block> cached = beans.reads.cachedBlocks(identity.title().edition());
    if (identity.isLive() || KnownBlocks.areAll(cached)) {
      return completedFuture(new KnownBlocks(cached, List.of()));
    }
    var known = new CompletableFuture<KnownBlocks>();
    Async.then(
        beans.titles.outline(identity.title(), identity.viewer()),
        calls,
        outlined -> known.complete(new KnownBlocks(cached, outlined)),
        known::completeExceptionally);
    return known;
  }

  private void admit(HlsViewing.Identity identity) throws Refusal {
    InetAddress address = identity.viewer().address().getAddress();
    if (stopped || byId.size() >= MAX_VIEWINGS) {
      throw new Refusal(
          Refusal.Kind.UNAVAILABLE,
          stopped
              ? "the node is stopping"
              : "the node has " + MAX_VIEWINGS + " HLS viewings already");
    }
    if (!byAddress.take(address)) {
      throw new Refusal(
          Refusal.Kind.UNAVAILABLE,
          "the address "
              + address.getHostAddress()
              + " has "
              + MAX_FOR_AN_ADDRESS
              + " HLS viewings already");
    }
    try {
      beans.viewings.viewingStarted(identity.id(), identity.title(), identity.viewer());
    } catch (Refusal | RuntimeException refused) {
      byAddress.giveBack(address);
      throw refused;
    }
  }

  private void record(HlsViewing ended, String cause, boolean failed) {
    UUID id = ended.identity().id();
    try {
      beans.viewings.viewingEnded(id, ended.delivery(), cause, failed);
    } finally {
      unrecorded.remove(id);
    }
  }

  private void forget(HlsViewing.Identity identity, @Nullable String failure) {
    InetAddress address = identity.viewer().address().getAddress();
    byId.remove(identity.id());
    readers.close(identity.id());
    byAddress.giveBack(address);
    if (failure != null) {
      LOG.warning(
          () ->
              Printable.of(
                  address.getHostAddress()
                      + " viewing of "
                      + identity.title().name()
                      + " ended: "
                      + failure));
    }
  }

  private void tick() {
    long now = System.nanoTime();
    byId.values().forEach(viewing -> viewing.tick(now));
    layouts.sweep();
    if (!stopped) {
      timer.after(TICK_MILLIS, this::tick);
    }
  }
}
