package org.lamina.node.planner.peer;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.time.SlotSet;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.snapshot.BlockRun;

/** What one peer has said that it holds of one title, and whether that is this node's footage. */
public final class PeerOffers {
  /** Equal descriptions do not make equal footage: a file can be replaced by one like it. */
  enum Match {
    UNPROVED,
    SAME,
    OTHER
  }

  /** A block from a peer is held whole on the heap. A larger one comes from the origin. */
  private static final long MAX_BLOCK_BYTES = 64 << 20;

  private final CachedTitle title;
  private final NavigableMap<Integer, PeerHoldings.Offered> blocks = new TreeMap<>();
  private final SlotSet excluded = new SlotSet();
  private SlotSet promised = new SlotSet();
  private List<Integer> coming = List.of();
  private Instant replied = Instant.MIN;
  private @Nullable UUID edition;
  private Match match = Match.UNPROVED;
  private Instant confirmed = Instant.EPOCH;

  PeerOffers(CachedTitle title) {
    this.title = title;
  }

  /** The slot after a block's last. */
  public static int slotAfter(Block block) {
    return block.last()
        ? Integer.MAX_VALUE
        : Math.max(block.number() + 1, block.end().time().slot());
  }

  /** The slots of a title that a peer's block covers. */
  public static BlockRun runOf(CachedTitle title, Block block, int layers) {
    return new BlockRun(
        block.number(), Math.min(title.timeline().slots(), slotAfter(block)) - 1, layers);
  }

  /** Whether a block is the one that a viewing plays for a place. */
  public static boolean holds(Block block, MediaTime time) {
    MediaTime at = time.plus(MediaTime.TOLERANCE);
    return !at.isBefore(block.start().time()) && (block.last() || at.isBefore(block.end().time()));
  }

  /** Takes in the reply to a query about some slots. */
  void take(SlotSet window, PeerHoldings reply, Instant now) {
    window.stream().forEach(blocks::remove);
    for (PeerHoldings.Offered offered : reply.blocks()) {
      Block block = offered.block();
      if (!block.id().edition().equals(edition)) {
        edition = block.id().edition();
        match = Match.UNPROVED;
        blocks.clear();
      }
      if (block.number() < title.timeline().slots()
          && block.layerBytes().stream().mapToLong(Long::longValue).sum() <= MAX_BLOCK_BYTES
          && !excluded.contains(block.number())) {
        blocks.put(block.number(), offered);
        compare(block);
      }
    }
    if (!reply.blocks().isEmpty()) {
      confirmed = now.minus(reply.validity().age());
      Validity own = title.description().validity();
      if (own.contradicts(reply.validity())) {
        distrust();
      } else if (own.confirms(reply.validity())) {
        trust();
      }
    }
    promised = window;
    coming = reply.coming();
    replied = now;
  }

  /** Whether the last reply says how things stand in a slot. */
  boolean knows(int slot) {
    return promised.contains(slot);
  }

  /** The block that covers a slot of the last window, whether or not it is this node's footage. */
  Optional<PeerHoldings.Offered> in(int slot) {
    return Optional.ofNullable(knows(slot) ? blocks.floorEntry(slot) : null)
        .map(Map.Entry::getValue)
        .filter(offered -> slot < slotAfter(offered.block()));
  }

  public Optional<PeerHoldings.Offered> at(MediaTime time) {
    int slot = time.plus(MediaTime.TOLERANCE).slot();
    return Stream.of(slot, Math.max(0, slot - 1))
        .flatMap(near -> in(near).stream())
        .filter(offered -> holds(offered.block(), time))
        .findFirst();
  }

  /**
   * In how many seconds a fill of the peer's should have a slot's block, if one runs towards it.
   */
  public OptionalDouble comesIn(int slot, Instant now) {
    double since = Duration.between(replied, now).toMillis() / 1e3;
    return coming.stream()
        .filter(front -> front <= slot)
        .mapToDouble(front -> Math.max(0, SlotGrid.length(slot - front + 2).seconds() - since))
        .min();
  }

  /** How long ago the peer's copy was last seen to be the origin's. */
  Duration age(Instant now) {
    return Duration.between(confirmed, now);
  }

  Match match() {
    return match;
  }

  /** It is taken for the same footage, unless it has been seen to differ. */
  void trust() {
    match = match == Match.OTHER ? match : Match.SAME;
  }

  public void distrust() {
    match = Match.OTHER;
  }

  /** Compares it with the start of a block of this node's footage. */
  void witness(Landmark start) {
    PeerHoldings.Offered offered = blocks.get(start.time().slot());
    if (offered != null && start.hasFingerprint() && offered.block().start().hasFingerprint()) {
      if (offered.block().start().matches(start)) {
        trust();
      } else {
        distrust();
      }
    }
  }

  /** A block that it failed to send is not asked of it again, whatever it replies. */
  public void exclude(int number) {
    excluded.add(number);
    blocks.remove(number);
  }

  /** All that it has offered, in and before the last window; nothing of other footage. */
  List<BlockRun> runs() {
    List<BlockRun> runs = new ArrayList<>();
    if (match != Match.OTHER) {
      for (PeerHoldings.Offered offered : blocks.values()) {
        BlockRun.append(runs, runOf(title, offered.block(), offered.layers()));
      }
    }
    return runs;
  }

  private void compare(Block theirs) {
    Timeline timeline = title.timeline();
    int number = theirs.number();
    BlockId id = new BlockId(title.edition(), number);
    Block asOwn = new Block(id, theirs.start(), theirs.end(), theirs.last(), theirs.layerBytes());
    Stream<Integer> near =
        Stream.of(timeline.lastAtOrBefore(number - 1), number, slotAfter(theirs));
    if (!timeline.fits(asOwn)) {
      distrust();
    } else if (timeline.blocks(near).anyMatch(own -> shareFootage(own.block(), theirs))) {
      trust();
    }
  }

  /** A key frame in common; where frames have no fingerprints, a block of just the same size. */
  private static boolean shareFootage(Block own, Block theirs) {
    return Stream.of(own.start(), own.end())
            .filter(Landmark::hasFingerprint)
            .anyMatch(
                mark ->
                    Stream.of(theirs.start(), theirs.end())
                        .filter(Landmark::hasFingerprint)
                        .anyMatch(mark::matches))
        || (own.number() == theirs.number() && own.layerBytes().equals(theirs.layerBytes()));
  }

  boolean isEmpty() {
    return blocks.isEmpty();
  }
}
