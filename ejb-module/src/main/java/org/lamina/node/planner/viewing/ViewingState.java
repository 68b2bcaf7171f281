package org.lamina.node.planner.viewing;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Window;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.strategy.prefetch.Gap;

/** A viewing, as the planner follows it. */
public final class ViewingState {
  /** How long a viewer is expected to wait for a position of their choice (Taniguchi's Δ). */
  private static final Duration START_UP = Duration.ofMillis(1500);

  /** The margin of a block's deadline for jitter and the errors of estimates (Taniguchi's δ). */
  private static final Duration JITTER = Duration.ofMillis(200);

  private final UUID id;
  private final CachedTitle title;
  private final ChoiceLog choices;
  private final Shortfall shortfall = new Shortfall();

  /** The fills and fetches that could not supply the block last asked for. */
  private final Set<Long> spent = new HashSet<>();

  private Playhead playhead = Playhead.UNSTARTED;

  /**
   * The start of the block that the viewing has asked for, and has been neither given nor refused.
   */
  private @Nullable Landmark unanswered;

  private Instant due = Instant.MIN;
  private int lockedLayers;
  private @Nullable PlayedPart lastPlayed;
  private Popularity.@Nullable Tally tally;
  private List<Gap> prefetchGaps = List.of();
  private int prefetchSlot;
  private boolean shortOfRoom;

  ViewingState(UUID id, CachedTitle title, ChoiceLog choices) {
    this.id = id;
    this.title = title;
    this.choices = choices;
  }

  public UUID id() {
    return id;
  }

  public CachedTitle title() {
    return title;
  }

  /** The part of the title's timeline that the viewing can play. */
  public Window window() {
    return title.window();
  }

  public Playhead playhead() {
    return playhead;
  }

  public ChoiceLog choices() {
    return choices;
  }

  public int slot() {
    return playhead.slot();
  }

  /** The slot of the block that it waits for, or else of the one last given. */
  public int nextSlot() {
    return unanswered == null ? slot() : unanswered.time().slot();
  }

  public boolean awaitsAnswer() {
    return unanswered != null;
  }

  /** When the block last asked for should start to play. */
  public Instant due() {
    return due;
  }

  public boolean hasSpent(RunningFill fill) {
    return spent.contains(fill.id());
  }

  /** The most layers that it has asked for. */
  public int lockedLayers() {
    return lockedLayers;
  }

  public boolean hasPlayed() {
    return lastPlayed != null;
  }

  public boolean hasJustPlayed(MediaTime time) {
    return lastPlayed != null
        && !time.isBefore(lastPlayed.from())
        && time.isBefore(lastPlayed.to());
  }

  /**
   * Whether the cache has refused a block of its title, so that nothing can wait on disk for it.
   */
  public boolean isShortOfRoom() {
    return shortOfRoom;
  }

  /** What the prefetch policy last asked for on its behalf, most wanted first. */
  public List<Gap> prefetchGaps() {
    return prefetchGaps;
  }

  /** Where the viewing was when the prefetch policy was last asked. */
  public int prefetchSlot() {
    return prefetchSlot;
  }

  public boolean isPrefetching(MediaTime time) {
    int slot = time.slot();
    return prefetchGaps.stream().anyMatch(gap -> gap.contains(slot));
  }

  /**
   * Notes a request, and proposes a playhead at its block, with no fill. The viewing stays where it
   * is until {@link #moveTo}.
   */
  public Playhead ask(BlockRequest request, Instant now) {
    if (!request.from().equals(unanswered)) {
      due = deadline(request, now);
      choices.nextBlock();
    }
    unanswered = request.from();
    lockedLayers = Math.max(lockedLayers, request.layers());
    MediaTime position = request.from().time();
    Instant lastSeek = playhead.lastSeek();
    int sendingSlot = playhead.sendingSlot();
    if (request.triedFill() != null) {
      spent.add(request.triedFill());
    } else {
      spent.clear();
      lastSeek = request.seek() ? now : lastSeek;
      sendingSlot = request.seek() ? position.slot() : slot();
    }
    int layers = request.layers();
    LinkGrant grant = playhead.grant();
    return new Playhead(
        position, request.from(), now, lastSeek, sendingSlot, null, layers, layers, grant);
  }

  public void moveTo(Playhead next) {
    playhead = next;
    unanswered = null;
  }

  /** Its request has been refused. It goes on from where it was. */
  public void refused() {
    unanswered = null;
  }

  /** Gives the block that it waits for at least until a time. */
  public void postponeTo(Instant time) {
    due = time.isAfter(due) ? time : due;
  }

  /** It has been told where its block is. */
  public void supplied(BlockRequest request, BlockSource source) {
    shortfall.supplied(request, source, playhead.fill());
  }

  /** Has it count for its title's popularity from now on, unless it does already. */
  public void countIn(Popularity popularity) {
    if (tally == null) {
      tally = popularity.begin(title);
    }
  }

  /** Notes a part that it has played, and says whether that counts for popularity. */
  public boolean played(PlayedPart part) {
    if (tally == null) {
      return false;
    }
    lastPlayed = part;
    shortfall.played(id, part);
    tally.played(part);
    return true;
  }

  public void prefetch(List<Gap> gaps) {
    prefetchGaps = gaps;
    prefetchSlot = slot();
  }

  public void stopPrefetching() {
    prefetchGaps = List.of();
  }

  /** Its title's rate is no longer a guess, and fits the link. */
  public void endTrial() {
    playhead = playhead.with(playhead.grant().withoutTrial());
  }

  /** It loses its share of the link, and is judged as new when it next asks. */
  public void dismiss() {
    playhead = playhead.at(null).following(null).with(LinkGrant.NONE);
  }

  void ranOutOfRoom() {
    shortOfRoom = true;
  }

  /**
   * A block is asked for when the one before it starts; at the edge of a fill, only when that ends.
   */
  private Instant deadline(BlockRequest request, Instant now) {
    MediaTime position = playhead.position();
    RunningFill fill = playhead.fill();
    if (request.triedFill() != null) {
      return due;
    }
    if (request.seek() || position == null) {
      return now.plus(START_UP);
    }
    boolean atEdge =
        fill != null && fill.isRunning() && !request.from().time().isBefore(fill.head().time());
    return atEdge
        ? now
        : now.plus(request.from().time().minus(position).micros(), ChronoUnit.MICROS).minus(JITTER);
  }
}
