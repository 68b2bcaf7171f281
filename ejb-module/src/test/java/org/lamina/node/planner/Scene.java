package org.lamina.node.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.OriginProfile;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Schedule;

/** A planner with its origin, and the adapter's side of it played by hand. Blocks are 2 s long. */
final class Scene {
  static final int BLOCKS = 30;
  static final long BLOCK_BYTES = 100_000;
  static final Upstream UPSTREAM =
      new Upstream(URI.create("rtsp://127.0.0.1:9"), null, Upstream.Transport.TCP, Dialect.PLAIN);
  static final Description MINUTE =
      new Description("m=video 0 RTP/AVP 96\r\n", MediaTime.ofSeconds(2 * BLOCKS), Validity.NONE);

  static final FillOutcome DONE = new FillOutcome(FillOutcome.Kind.DONE, 0, "");

  Upstream upstream = UPSTREAM;
  int maxSessions = 100;
  boolean layered;
  boolean neverThin;
  Long budget;
  Schedule schedule = Schedule.NONE;
  Instant now = Instant.parse("2030-01-01T12:00:00Z");
  final Planner planner =
      new Planner(
          Policy.DEFAULT.with(
              Map.of("prefetchBlocks", 3, "highWaterPercent", 100, "lowWaterPercent", 100)),
          this::source,
          ((InstantSource) () -> now).withZone(ZoneOffset.UTC));
  final Titles titles = planner.titles();
  final TitleLookups lookups = planner.lookups();

  /** The origin "o", and "twin" on the same link. */
  private Optional<OriginProfile> source(String name) {
    return Optional.ofNullable(
        switch (name) {
          case "o" ->
              new OriginProfile(upstream, maxSessions, layered, budget, schedule, null, neverThin);
          case "twin" -> new OriginProfile(UPSTREAM, 100, false, null, Schedule.NONE, "o", false);
          default -> null;
        });
  }

  void set(String field, Object value) {
    planner.use(planner.policy().with(Map.of(field, value)));
  }

  /** Lets seconds pass, and the planner do its upkeep. */
  void pass(long seconds) {
    now = now.plusSeconds(seconds);
    planner.tick();
    boolean more = true;
    while (more) {
      more = planner.shrink();
    }
  }

  CachedTitle cached(Title title) {
    return planner.index().ofEdition(title.edition());
  }

  static Landmark mark(int block) {
    return block == 0
        ? Landmark.START
        : new Landmark(
            MediaTime.ofSeconds(2 * block), block < BLOCKS ? block : Landmark.NO_FINGERPRINT);
  }

  static Block block(Title title, int number) {
    return new Block(
        new BlockId(title.edition(), number),
        mark(number),
        mark(number + 1),
        number == BLOCKS - 1,
        List.of(40_000L, 30_000L, 20_000L, 10_000L));
  }

  /** A title with the given blocks on disk. */
  Title title(String path, int... cached) throws Refusal {
    Title title = lookups.described(new TitleName("o", path), upstream, MINUTE);
    for (int number : cached) {
      for (int layer = 0; layer < 4; layer++) {
        assertThat(
                titles.restore(
                    planner.index().ofEdition(title.edition()), block(title, number), layer))
            .isTrue();
      }
    }
    planner.effects();
    return title;
  }

  UUID viewing(Title title) throws Refusal {
    UUID id = UUID.randomUUID();
    planner.viewings().started(id, title, null);
    return id;
  }

  BlockSource seek(UUID viewing, double seconds) throws Refusal {
    return planner
        .viewings()
        .supplyOrRefuse(
            new BlockRequest(viewing, Landmark.at(MediaTime.ofSeconds(seconds)), true, 4, null));
  }

  BlockSource next(UUID viewing, int block) throws Refusal {
    return planner
        .viewings()
        .supplyOrRefuse(new BlockRequest(viewing, mark(block), false, 4, null));
  }

  BlockSource next(UUID viewing, int block, int layers) throws Refusal {
    return planner
        .viewings()
        .supplyOrRefuse(new BlockRequest(viewing, mark(block), false, layers, null));
  }

  /** Orders a whole title, now. */
  void preload(Title title) {
    titles.preload(cached(title), MediaTime.ofSeconds(2 * BLOCKS), false);
  }

  /** Why a title's preload waits. */
  String cause(Title title) {
    return titles.preloads().get(cached(title).id()).orElseThrow().cause();
  }

  static long fill(BlockSource supply) {
    return ((BlockSource.Filling) supply).fill();
  }

  /** The fill comes to the end of a block, and offers it. Returns the layers that are stored. */
  List<Integer> deliver(long fill, Block block) {
    planner.fills().reached(fill, block.end());
    List<Integer> layers = planner.fills().reserveLayers(fill, block);
    if (!layers.isEmpty()) {
      planner.fills().written(fill, block, layers, true);
    }
    return layers;
  }

  /** A viewing that plays a stretch block by block, with so many layers. It fetches nothing. */
  void play(UUID viewing, double from, double to, int layers) throws Refusal {
    planner
        .viewings()
        .supplyOrRefuse(
            new BlockRequest(viewing, Landmark.at(MediaTime.ofSeconds(from)), true, layers, null));
    for (double at = from; at < to; at = Math.floor(at / 2) * 2 + 2) {
      planner
          .viewings()
          .played(
              viewing,
              new PlayedPart(
                  MediaTime.ofSeconds(at),
                  MediaTime.ofSeconds(Math.min(to, Math.floor(at / 2) * 2 + 2)),
                  layers));
    }
  }

  /** A fill brings five blocks from the tenth on, and takes so many seconds for each. */
  void crawl(long fill, int seconds) {
    for (int number = 10; number < 15; number++) {
      for (int second = 0; second < seconds; second++) {
        now = now.plusSeconds(1);
        planner.traffic().fillMeasured(fill, new FillTraffic(BLOCK_BYTES / seconds, 20, 0, 0));
      }
      planner.fills().reached(fill, mark(number));
    }
  }

  /** Whole viewings of a stretch, a second apart. */
  void watch(Title title, int times, double from, double to, int layers) throws Refusal {
    for (int i = 0; i < times; i++) {
      UUID viewing = viewing(title);
      play(viewing, from, to, layers);
      planner.viewings().ended(viewing);
      now = now.plusSeconds(1);
    }
    planner.effects().starts().forEach(order -> planner.fills().ended(order.id(), DONE));
  }

  /** A title that is wholly on disk. */
  Title full(String path) throws Refusal {
    return title(path, IntStream.range(0, BLOCKS).toArray());
  }

  /** A title whose blocks are on disk up to but not including one. */
  Title head(String path, int blocks) throws Refusal {
    return title(path, IntStream.range(0, blocks).toArray());
  }

  /** A title with so many layers of every block on disk. */
  Title thin(String path, int layers) throws Refusal {
    Title title = title(path);
    for (int number = 0; number < BLOCKS; number++) {
      for (int layer = 0; layer < layers; layer++) {
        titles.restore(cached(title), block(title, number), layer);
      }
    }
    return title;
  }

  /** Sets the limit to so many blocks' bytes, and lets the planner meet it. */
  void shrinkTo(double blocks) {
    set("cacheBytes", Math.round(blocks * BLOCK_BYTES));
    pass(1);
  }

  /** The playable layers of each block, as digits. */
  String map(Title title) {
    return IntStream.range(0, BLOCKS)
        .map(cached(title).timeline()::layersIn)
        .mapToObj(String::valueOf)
        .collect(Collectors.joining());
  }

  List<Double> popularity(Title title) {
    return titles.popularity(cached(title)).stream()
        .map(layer -> Math.round(layer.popularity() * 1000) / 1000.0)
        .toList();
  }

  List<Integer> whole(Title title) {
    CachedTitle cached = planner.index().ofEdition(title.edition());
    return cached == null
        ? List.of()
        : cached.timeline().blocks().stream()
            .filter(CachedBlock::isWhole)
            .map(CachedBlock::number)
            .toList();
  }
}
