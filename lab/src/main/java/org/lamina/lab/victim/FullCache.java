package org.lamina.lab.victim;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.time.SlotSet;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.strategy.replacement.ReplacementContext;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicy;
import org.lamina.node.planner.strategy.replacement.ReplacementSetup;
import org.lamina.node.planner.strategy.replacement.Victim;
import org.lamina.node.policy.Policy;

/** A full cache under one policy, whose viewers keep playing blocks that it lacks. */
final class FullCache implements ReplacementContext {
  private static final List<Long> LAYER_BYTES = List.of(45_000L, 140_000L, 140_000L, 175_000L);
  private static final int LAYERS = LAYER_BYTES.size();
  private static final int VIEWERS = 4;

  /** A viewer plays at most this many blocks, and then makes way for another. */
  private static final int STAY = 15;

  /** The most popular title is the next one after so many viewings. */
  private static final int DRIFT = 50;

  private static final class Viewer {
    final CachedTitle title;
    final Popularity.Tally tally;
    final int until;
    int next;

    Viewer(CachedTitle title, Popularity.Tally tally, int from, int until) {
      this.title = title;
      this.tally = tally;
      this.until = until;
      next = from;
    }
  }

  private final Random random = new Random(1);
  private final CacheIndex index = new CacheIndex();
  private final List<CachedTitle> titles = new ArrayList<>();
  private final List<Viewer> viewers = new ArrayList<>();
  private final Popularity popularity = new Popularity(() -> Instant.ofEpochMilli(this.millis));
  private final ReplacementPolicy replacement;
  private final int capacity;
  private final int blocks;
  private long millis = 1_767_225_600_000L;
  private int segments;
  private long steps;
  private long viewings;
  private long victims;
  private long looks;

  /**
   * @param capacity in segments; the cache starts with the same share of every title
   * @param blocks in each title
   */
  FullCache(String policy, int capacity, int titleCount, int blocks) {
    this.capacity = capacity;
    this.blocks = blocks;
    Policy shipped = Policy.DEFAULT;
    popularity.configure(shipped.popularityWindowSeconds(), shipped.halfLifeSeconds());
    ReplacementSetup.Terms terms =
        new ReplacementSetup.Terms(
            shipped.popularity(),
            LayerWeights.parse(shipped.layerWeights()).orElseThrow(),
            shipped.headBlocks(),
            shipped.headPopularity(),
            shipped.prefetchBlocks(),
            shipped.prefetchBlocks());
    replacement = ReplacementPolicies.create(policy, new ReplacementSetup(terms, popularity, this));
    for (int i = 0; i < titleCount; i++) {
      CachedTitle title =
          index.add(
              new Title(
                  new TitleName("origin", "title-" + i),
                  new UUID(0, i),
                  new Description("", time(blocks), Validity.NONE)));
      titles.add(title);
      int held = 0;
      while (segments < (i + 1L) * capacity / titleCount) {
        store(title, held++);
      }
      popularity.begin(title).played(new PlayedPart(time(0), time(held), LAYERS));
    }
    while (viewers.size() < VIEWERS) {
      viewers.add(arrive());
    }
    replacement.victim();
  }

  /** One block is played and stored, and victims are chosen and evicted until it fits. */
  void step() {
    int turn = (int) (steps++ % VIEWERS);
    Viewer viewer = viewers.get(turn);
    if (viewer.next == viewer.until || isWhole(viewer.title, viewer.next)) {
      replacement.changed(viewer.title);
      viewer = arrive();
      viewers.set(turn, viewer);
    }
    int number = viewer.next++;
    store(viewer.title, number);
    viewer.tally.played(new PlayedPart(time(number), time(number + 1), LAYERS));
    replacement.changed(viewer.title);
    makeRoom();
    millis += SlotGrid.STEP.micros() / 1000 / VIEWERS;
    if (millis % 1000 == 0) {
      popularity.expire(replacement::changed);
      replacement.tend();
    }
  }

  int segments() {
    return segments;
  }

  /**
   * How often the policy has looked at a title or a block, as told by its questions about the
   * blocks in use.
   */
  long looks() {
    return looks;
  }

  long victims() {
    return victims;
  }

  @Override
  public SlotSet inPlay(CachedTitle title) {
    looks++;
    SlotSet slots = new SlotSet();
    for (Viewer viewer : viewers) {
      if (viewer.title.equals(title)) {
        slots.add(Math.max(0, viewer.next - 1), viewer.next + Policy.DEFAULT.prefetchBlocks());
      }
    }
    return slots;
  }

  @Override
  public int lockedLayers(CachedTitle title) {
    looks++;
    return viewers.stream().anyMatch(viewer -> viewer.title.equals(title)) ? LAYERS : 0;
  }

  @Override
  public boolean isLayered(CachedTitle title) {
    return false;
  }

  /**
   * A new viewer, at a missing block. Titles are drawn with a skew that moves, and places evenly.
   */
  private Viewer arrive() {
    long favourite = viewings++ / DRIFT;
    while (true) {
      double skewed = Math.pow(random.nextDouble(), 2);
      CachedTitle title =
          titles.get((int) ((favourite + (long) (skewed * titles.size())) % titles.size()));
      int from = random.nextInt(blocks);
      if (!isWhole(title, from)) {
        return new Viewer(title, popularity.begin(title), from, Math.min(blocks, from + STAY));
      }
    }
  }

  private void makeRoom() {
    while (segments > capacity) {
      Victim victim = replacement.victim();
      if (victim == null) {
        return;
      }
      victims++;
      if (victim.wholeTitle()) {
        List.copyOf(victim.title().timeline().blocks())
            .forEach(block -> drop(victim.title(), block, 0));
        replacement.removed(victim.title());
      } else {
        drop(victim.title(), victim.block(), victim.fromLayer());
      }
    }
  }

  private void drop(CachedTitle title, CachedBlock block, int fromLayer) {
    for (int layer = block.topLayer(); layer >= fromLayer; layer--) {
      index.release(title, block, layer);
      segments--;
    }
    replacement.changed(title, block);
  }

  private void store(CachedTitle title, int number) {
    Block block =
        new Block(
            new BlockId(title.title().edition(), number),
            Landmark.at(time(number)),
            Landmark.at(time(number + 1)),
            number == blocks - 1,
            LAYER_BYTES);
    title.averages().observe(block);
    CachedBlock cached = title.timeline().block(number);
    for (int layer = cached == null ? 0 : cached.playableLayers(); layer < LAYERS; layer++) {
      replacement.changed(title, index.hold(title, block, layer));
      segments++;
    }
  }

  private static boolean isWhole(CachedTitle title, int number) {
    CachedBlock block = title.timeline().block(number);
    return block != null && block.isWhole();
  }

  private static MediaTime time(int number) {
    return SlotGrid.length(number);
  }
}
