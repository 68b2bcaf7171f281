package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.OfferedBlocks;
import org.lamina.node.policy.Policy;

/** Keeps the remote table: when peers are asked, and about which blocks (Taniguchi 2.3.2). */
final class Inquiries {
  /** A peer that lacks a needed block is asked again no sooner than it could have gained one. */
  private static final Duration AGAIN = Duration.ofSeconds(2);

  /** A title that no viewing has is still asked about for so long after a need. */
  private static final Duration INTEREST = Duration.ofSeconds(5);

  /** What peers offered of a title is shown for so long after its last need. */
  private static final Duration SHOWN = Duration.ofMinutes(10);

  /** Most peers have nothing of most titles, and are asked ever more seldom. */
  private static final int MAX_DOUBLINGS = 3;

  /** How long a reply is waited for when that costs nothing. */
  private static final Duration LEISURE = Duration.ofSeconds(5);

  /** A peer that is checking its copy is asked again this often, and for this long. */
  private static final Duration CHECK_POLL = Duration.ofMillis(100);

  private static final Duration CHECK_PATIENCE = Duration.ofSeconds(5);

  private static final int WITNESSES = 8;

  private record Question(
      PeerState peer, Survey survey, Survey.Talk talk, BitSet window, Instant sent) {}

  private final Cast cast;
  private final Map<CachedTitle, Survey> open = new LinkedHashMap<>();
  private final Map<CachedTitle, Survey> closed = new LinkedHashMap<>();
  private final Map<Long, Question> unanswered = new HashMap<>();
  private long lastId;

  Inquiries(Cast cast) {
    this.cast = cast;
  }

  /** Taniguchi's I. It must exceed P for the timer to have any length. */
  static int window(Policy policy) {
    return Math.max(policy.inquiryBlocks(), policy.prefetchBlocks() + 2);
  }

  Optional<Survey> of(CachedTitle title) {
    return Optional.ofNullable(open.get(title));
  }

  List<CachedTitle> titles() {
    return List.copyOf(open.keySet());
  }

  /** Asks the peers that have not been asked about some of these slots, or that lacked one. */
  void need(CachedTitle title, List<Integer> slots) {
    List<PeerState> peers = cast.relations.toAsk(title);
    if (peers.isEmpty() || slots.isEmpty()) {
      return;
    }
    Instant now = cast.clock.instant();
    Survey survey = open.computeIfAbsent(title, absent -> new Survey(title, now));
    closed.remove(title);
    survey.needed = now;
    for (PeerState peer : peers) {
      Survey.Talk talk = survey.talks.computeIfAbsent(peer, absent -> new Survey.Talk(title));
      boolean mayRepeat =
          talk.awaited == 0
              && !now.isBefore(
                  talk.asked.plus(
                      AGAIN.multipliedBy(
                          1L << Math.min(MAX_DOUBLINGS, Math.max(0, talk.blanks - 1)))));
      if ((talk.checking && !now.isBefore(talk.asked.plus(CHECK_POLL)))
          || slots.stream()
              .anyMatch(slot -> !talk.window.get(slot) || (mayRepeat && lacks(talk, slot)))) {
        ask(peer, survey, talk, slots(title, slots));
      }
    }
  }

  /**
   * Whether a reply about a slot is on its way, and is still worth waiting for.
   *
   * @param pressed whether waiting delays a viewer whom the origin could serve
   */
  boolean isAwaited(CachedTitle title, int slot, boolean pressed) {
    boolean awaited = false;
    for (var entry : of(title).map(survey -> survey.talks).orElse(Map.of()).entrySet()) {
      Survey.Talk talk = entry.getValue();
      if (talk.awaited != 0 && !talk.offers.knows(slot)) {
        Instant now = cast.clock.instant();
        if (now.isBefore(talk.asked.plus(pressed ? entry.getKey().patience() : LEISURE))
            || isChecking(talk, now)) {
          awaited = true;
        } else {
          entry.getKey().overdue();
        }
      }
    }
    return awaited;
  }

  /** Whether a peer's last word on a title is that it is checking its copy. */
  boolean awaitsCheck(CachedTitle title) {
    return of(title).stream()
        .flatMap(survey -> survey.talks.values().stream())
        .anyMatch(talk -> talk.awaited != 0 && isChecking(talk, cast.clock.instant()));
  }

  /** Returns the title that the reply is about, if it is still needed. */
  Optional<CachedTitle> replied(String peer, long id, PeerHoldings reply) {
    Question question = unanswered.remove(id);
    if (question == null || !question.peer().name().equals(peer)) {
      return Optional.empty();
    }
    Instant now = cast.clock.instant();
    question.peer().replied(Duration.between(question.sent(), now));
    if (question.talk().awaited == id && waitsForCheck(question, reply, now)) {
      question.talk().checking = true;
      return Optional.empty();
    }
    question.talk().offers.take(question.window(), reply, now);
    question.talk().blanks = reply.equals(PeerHoldings.NONE) ? question.talk().blanks + 1 : 0;
    if (question.talk().awaited == id) {
      question.talk().awaited = 0;
    }
    return Optional.of(question.survey().title).filter(open::containsKey);
  }

  /**
   * A peer's check matters only to a node that has none of the title, and has reached its origin.
   */
  private boolean waitsForCheck(Question question, PeerHoldings reply, Instant now) {
    CachedTitle title = question.survey().title;
    Survey.Talk talk = question.talk();
    if (!reply.checking()
        || !title.blocks().isEmpty()
        || cast.relations.isFreshEnough(title, reply.validity().age())) {
      return false;
    }
    if (talk.checkingSince == null) {
      talk.checkingSince = now;
    }
    return isChecking(talk, now);
  }

  private static boolean isChecking(Survey.Talk talk, Instant now) {
    return talk.checkingSince != null && now.isBefore(talk.checkingSince.plus(CHECK_PATIENCE));
  }

  void lost(PeerState peer) {
    unanswered.values().removeIf(question -> question.peer().equals(peer));
    Stream.concat(open.values().stream(), closed.values().stream())
        .forEach(survey -> survey.talks.remove(peer));
  }

  /** What was learnt of a title no longer holds. */
  void forget(CachedTitle title) {
    of(title).ifPresent(this::close);
    closed.remove(title);
  }

  /** The refresh timer, of I - P - 1 blocks. */
  void tick() {
    Instant now = cast.clock.instant();
    unanswered.values().removeIf(question -> now.isAfter(question.sent().plus(SHOWN)));
    closed.values().removeIf(survey -> now.isAfter(survey.needed.plus(SHOWN)));
    for (Survey survey : List.copyOf(open.values())) {
      CachedTitle title = survey.title;
      boolean watched =
          cast.audience.of(title).stream().anyMatch(cast.claims::isPlaying)
              && title.firstIncomplete(0) < title.slots();
      if (!watched
          && now.isAfter(survey.needed.plus(INTEREST))
          && cast.transfers.of(title).isEmpty()) {
        close(survey);
      } else if (watched) {
        survey.talks.forEach(
            (peer, talk) -> {
              if (!now.isBefore(talk.asked.plusSeconds(refreshSeconds()))) {
                ask(peer, survey, talk, slots(title, List.of()));
              }
            });
      }
    }
  }

  /** Whether some peer has lately offered this footage. */
  boolean isShared(CachedTitle title) {
    Survey survey = open.getOrDefault(title, closed.get(title));
    return survey != null
        && survey.talks.values().stream()
            .anyMatch(talk -> talk.offers.kinship() == Offers.Kinship.SAME);
  }

  List<BlockRun> offered(CachedTitle title) {
    return Stream.ofNullable(open.getOrDefault(title, closed.get(title)))
        .flatMap(survey -> survey.talks.values().stream())
        .flatMap(talk -> talk.offers.runs().stream())
        .toList();
  }

  List<OfferedBlocks> offers() {
    List<OfferedBlocks> all = new ArrayList<>();
    Stream.concat(open.values().stream(), closed.values().stream())
        .forEach(
            survey ->
                survey.talks.forEach(
                    (peer, talk) ->
                        talk.offers
                            .runs()
                            .forEach(
                                run ->
                                    all.add(
                                        new OfferedBlocks(
                                            peer.name(),
                                            survey.title.id(),
                                            survey.title.name(),
                                            run)))));
    return all;
  }

  /** An empty window lifts the marks. */
  private void close(Survey survey) {
    open.remove(survey.title);
    closed.put(survey.title, survey);
    survey.talks.forEach((peer, talk) -> ask(peer, survey, talk, List.of()));
  }

  private void ask(PeerState peer, Survey survey, Survey.Talk talk, List<Integer> slots) {
    CachedTitle title = survey.title;
    talk.window = new BitSet();
    slots.forEach(talk.window::set);
    talk.asked = cast.clock.instant();
    talk.awaited = ++lastId;
    talk.checking = false;
    unanswered.put(lastId, new Question(peer, survey, talk, talk.window, talk.asked));
    Optional<TitleName> atParent = cast.relations.nameAtParent(peer, title);
    List<Integer> witnesses =
        slots.isEmpty() || talk.offers.kinship() != Offers.Kinship.UNPROVED
            ? List.of()
            : witnesses(title);
    cast.effects
        .orders()
        .add(
            new PeerOrder.Inquire(
                peer.name(),
                lastId,
                new PeerQuery(
                    atParent.orElse(title.name()),
                    title.title().description().digest(),
                    slots,
                    witnesses,
                    2 * refreshSeconds() + 10,
                    atParent.isPresent())));
  }

  /**
   * What is needed now, and what this node lacks of the I blocks after that, each viewing and the
   * start.
   */
  private List<Integer> slots(CachedTitle title, List<Integer> needed) {
    int length = window(cast.policy());
    Stream<Integer> starts =
        Stream.of(
                needed.stream().limit(1),
                cast.audience.of(title).stream().map(ViewingState::nextSlot),
                Stream.of(0))
            .flatMap(some -> some);
    Stream<Integer> windows =
        starts
            .distinct()
            .flatMap(
                start ->
                    IntStream.rangeClosed(start, Math.min(title.slots() - 1, start + length))
                        .boxed());
    return Stream.concat(
            needed.stream(), windows.filter(slot -> title.firstIncomplete(slot) == slot))
        .distinct()
        .limit(PeerQuery.MAX_SLOTS)
        .toList();
  }

  private static List<Integer> witnesses(CachedTitle title) {
    return IntStream.rangeClosed(0, WITNESSES)
        .map(part -> title.lastAtOrBefore(title.slots() * part / WITNESSES))
        .filter(number -> number >= 0)
        .distinct()
        .boxed()
        .toList();
  }

  private static boolean lacks(Survey.Talk talk, int slot) {
    return talk.offers.kinship() != Offers.Kinship.OTHER
        && talk.offers
            .in(slot)
            .filter(offered -> offered.layers() == offered.block().layers())
            .isEmpty();
  }

  private int refreshSeconds() {
    Policy policy = cast.policy();
    return (int) SlotGrid.length(window(policy) - policy.prefetchBlocks() - 1).seconds();
  }
}
