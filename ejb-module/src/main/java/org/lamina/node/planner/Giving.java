package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.popularity.Popularity;

/** What this node does for its peers: replies, marks, and counting what they take as viewings. */
final class Giving {
  private static final int MAX_PROMISE_SECONDS = 300;

  /** A peer that takes more of a title after so long counts as another viewing. */
  private static final Duration IDLE = Duration.ofSeconds(60);

  private record Taker(String peer, CachedTitle title) {}

  /** A block counts once its last layer is known, which is when another follows. */
  private record Loan(Popularity.Tally tally, PlayedPart latest, Instant at) {}

  private final Cast cast;
  private final Map<Taker, Loan> loans = new HashMap<>();

  Giving(Cast cast) {
    this.cast = cast;
  }

  /** It tells only of the disk and never asks another node, so inquiries cannot loop. */
  PeerHoldings reply(String peer, PeerQuery inquiry) {
    CachedTitle title = cast.index.named(inquiry.title());
    if (title == null || !title.title().description().digest().equals(inquiry.version())) {
      return PeerHoldings.NONE;
    }
    Set<CachedBlock> blocks = blocks(title, inquiry.window());
    int seconds = Math.max(0, Math.min(MAX_PROMISE_SECONDS, inquiry.promiseSeconds()));
    cast.marks.replace(peer, title, blocks, cast.clock.instant().plusSeconds(seconds), markLimit());
    if (inquiry.ofParent() && cast.relations.isOwnFile(title.name())) {
      read(title, inquiry.window());
    }
    blocks.addAll(blocks(title, inquiry.witnesses()));
    return new PeerHoldings(
        blocks.stream()
            .map(block -> new PeerHoldings.Offered(block.block(), block.playableLayers()))
            .toList(),
        cast.fills.of(title).stream()
            .filter(fill -> fill.isRunning() && !fill.refused)
            .map(fill -> SlotGrid.slot(fill.front().micros()))
            .distinct()
            .limit(PeerQuery.MAX_SLOTS)
            .toList(),
        blocks.isEmpty() ? Validity.NONE : cast.freshness.current(title).description().validity(),
        false);
  }

  void served(String peer, SegmentId segment) {
    CachedTitle title = cast.index.ofEdition(segment.block().edition());
    CachedBlock block = title == null ? null : title.block(segment.block().number());
    if (title == null || block == null) {
      return;
    }
    Taker taker = new Taker(peer, title);
    PlayedPart stretch =
        new PlayedPart(
            block.block().start().time(), block.block().end().time(), segment.layer() + 1);
    Loan before = loans.get(taker);
    if (before != null && !before.latest().from().equals(stretch.from())) {
      count(taker, before);
    }
    loans.put(
        taker,
        new Loan(
            before == null ? cast.popularity.begin(title) : before.tally(),
            stretch,
            cast.clock.instant()));
    cast.shelf.played(block, stretch.layers());
  }

  void tick() {
    Instant now = cast.clock.instant();
    cast.marks.expire(now, markLimit(), peer -> cast.neighbours.named(peer).isPresent());
    loans
        .entrySet()
        .removeIf(
            loan -> {
              boolean over = now.isAfter(loan.getValue().at().plus(IDLE));
              if (over) {
                count(loan.getKey(), loan.getValue());
              }
              return over;
            });
  }

  private void count(Taker taker, Loan loan) {
    if (cast.index.contains(taker.title())) {
      loan.tally().played(loan.latest());
      cast.changed(taker.title());
    }
  }

  /**
   * A library's files are made into segments before a child needs them, so that it can take single
   * layers.
   */
  private void read(CachedTitle title, List<Integer> window) {
    if (!window.isEmpty()
        && cast.fills.of(title).stream().noneMatch(fill -> fill.isRunning() || fill.refused)) {
      int first = window.get(0);
      int end = first + Math.min(window.size(), Inquiries.window(cast.policy()) + 1);
      new Coverage(title)
          .firstMissing(first, end, CachedTitle.MAX_LAYERS)
          .ifPresent(
              from ->
                  cast.scheduler.startIfFree(
                      new FillRequest(
                          FillRequest.Purpose.PREFETCH,
                          title,
                          from,
                          CachedTitle.MAX_LAYERS,
                          new MediaTime(SlotGrid.line(end)))));
    }
  }

  private static Set<CachedBlock> blocks(CachedTitle title, List<Integer> slots) {
    Set<CachedBlock> blocks = new LinkedHashSet<>();
    for (int slot : slots) {
      CachedBlock block = title.block(title.lastAtOrBefore(slot));
      if (block != null
          && slot < block.nextNumber()
          && block.playableLayers() > 0
          && !block.isOutgrown()) {
        blocks.add(block);
      }
    }
    return blocks;
  }

  private long markLimit() {
    return cast.policy().cacheBytes() / 100 * cast.policy().markPercent();
  }
}
