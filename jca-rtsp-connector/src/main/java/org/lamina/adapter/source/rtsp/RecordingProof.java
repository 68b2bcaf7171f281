package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import org.lamina.adapter.api.FillOrder;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;

/**
 * Tells a recorder from a live source that ignores the time asked for, when the answer to PLAY does
 * not. A recorder starts with another frame for another time, and with the same frame for the same
 * time. A live source starts with its present, and that does not come back.
 */
final class RecordingProof {
  /**
   * The other times to try. The first is likely to have footage, and the second is past any GOP.
   */
  private static final List<MediaTime> DISTANCES =
      List.of(MediaTime.ofMillis(6000), MediaTime.ofMillis(66_000));

  /** Keeps another time inside the title. */
  private static final MediaTime MARGIN = MediaTime.ofMillis(198);

  private static final int GOP_MILLIS = 66_000;

  private record Trial(KnownQuirks.Quirk shows, MediaTime distance) {}

  private final FillOrder order;
  private final Tracks tracks;
  private final FillSessions sessions;
  private final KnownQuirks quirks;
  private final EventLoop loop;

  /** The furthest other time that has brought the same frame, in microseconds. */
  private long sameFor;

  RecordingProof(
      FillOrder order, Tracks tracks, FillSessions sessions, KnownQuirks quirks, EventLoop loop) {
    this.order = order;
    this.tracks = tracks;
    this.sessions = sessions;
    this.quirks = quirks;
    this.loop = loop;
  }

  /**
   * Completes with a session that plays what the given one was asked for. Fails as out of range for
   * a live source.
   */
  CompletableFuture<PlayingSession> of(PlayingSession playing) {
    PlayClaim claim = playing.claim();
    if (claim.confirmation() == PlayClaim.Confirmation.LIVE) {
      return failedFuture(
          new Refusal(
              Refusal.Kind.OUT_OF_RANGE,
              "the origin does not confirm the clock time, and may be sending live footage"));
    }
    List<KnownQuirks.Quirk> proving = quirksThatProve(claim);
    if (claim.confirmation() == PlayClaim.Confirmation.SHOWN
        || proving.stream().anyMatch(quirk -> quirks.has(KnownQuirks.cameraOf(order), quirk))) {
      return completedFuture(playing);
    }
    return sessions
        .firstKeyFrame(playing)
        .thenCompose(
            first ->
                first.isEmpty() || first.get().stamped()
                    ? completedFuture(playing)
                    : sessions
                        .closeMedia()
                        .thenCompose(
                            gone ->
                                prove(claim.asked(), first.get().frame(), trials(claim, proving))));
  }

  private static List<KnownQuirks.Quirk> quirksThatProve(PlayClaim claim) {
    List<KnownQuirks.Quirk> proving = new ArrayList<>();
    if (claim.confirmation() != PlayClaim.Confirmation.BY_URL) {
      proving.add(KnownQuirks.Quirk.HEEDS_THE_RANGE);
    }
    if (claim.isTitleStart()) {
      proving.add(KnownQuirks.Quirk.HEEDS_THE_URL);
    }
    return proving;
  }

  /** Near a title's end the other time is an earlier one. */
  private List<Trial> trials(PlayClaim claim, List<KnownQuirks.Quirk> proving) {
    MediaTime duration = order.title().description().duration();
    long ahead =
        duration == null ? Long.MAX_VALUE : duration.minus(claim.asked()).minus(MARGIN).micros();
    long behind = claim.asked().micros();
    return proving.stream()
        .flatMap(
            quirk ->
                DISTANCES.stream()
                    .map(
                        distance ->
                            new Trial(
                                quirk,
                                new MediaTime(
                                    ahead >= Math.min(behind, distance.micros())
                                        ? Math.min(ahead, distance.micros())
                                        : -Math.min(behind, distance.micros())))))
        .distinct()
        .toList();
  }

  private CompletableFuture<PlayingSession> prove(
      MediaTime asked, Landmark first, List<Trial> trials) {
    return tryInTurn(asked, first, trials)
        .thenCompose(
            shown ->
                shown.isPresent()
                    ? completedFuture(shown)
                    : awaitNextKeyFrame(asked, first).thenApply(passed -> shown))
        .thenCompose(
            shown -> sessions.playAgain(asked).thenCompose(again -> confirm(again, first, shown)));
  }

  /** A recorder starts with the same frame again. */
  private CompletableFuture<PlayingSession> confirm(
      PlayingSession again, Landmark first, Optional<KnownQuirks.Quirk> shown) {
    return sessions
        .firstKeyFrame(again)
        .thenCompose(
            seen -> {
              if (!isSame(seen, first)) {
                return failedFuture(live());
              }
              shown.ifPresent(quirk -> quirks.note(KnownQuirks.cameraOf(order), quirk));
              return completedFuture(again);
            });
  }

  private static boolean isSame(Optional<SeekResult> seen, Landmark first) {
    return seen.isPresent() && seen.get().frame().fingerprint() == first.fingerprint();
  }

  /**
   * The first quirk by which the origin starts elsewhere. A refusal shows nothing: live sources
   * refuse seeks too.
   */
  private CompletableFuture<Optional<KnownQuirks.Quirk>> tryInTurn(
      MediaTime asked, Landmark first, List<Trial> trials) {
    if (trials.isEmpty()) {
      return completedFuture(Optional.empty());
    }
    Trial trial = trials.get(0);
    CompletableFuture<Optional<SeekResult>> look =
        trial.shows() == KnownQuirks.Quirk.HEEDS_THE_RANGE
            ? sessions.look(asked.plus(trial.distance()))
            : sessions.look(asked, Duration.ofMillis(trial.distance().micros() / 1000));
    return look.exceptionally(failure -> Optional.empty())
        .thenApply(
            other -> {
              boolean same = isSame(other, first);
              sameFor = same ? Math.max(sameFor, Math.abs(trial.distance().micros())) : sameFor;
              return other.isPresent() && !same;
            })
        .thenCompose(
            differs ->
                differs
                    ? completedFuture(Optional.of(trial.shows()))
                    : tryInTurn(asked, first, trials.subList(1, trials.size())));
  }

  /**
   * No other time has brought another frame, which is right only if no key frame lies between them.
   * Once the next has come, a live source no longer starts with the first.
   */
  private CompletableFuture<Boolean> awaitNextKeyFrame(MediaTime asked, Landmark first) {
    return sessions
        .playAgain(asked)
        .thenCompose(
            playing -> {
              IntPredicate other = fingerprint -> fingerprint != first.fingerprint();
              var next = new KeyFrameWatch(playing, tracks, other, loop).first(GOP_MILLIS);
              playing.events().letGo();
              return next;
            })
        .thenCompose(
            next ->
                next.filter(result -> result.frame().time().minus(first.time()).micros() <= sameFor)
                        .isPresent()
                    ? failedFuture(live())
                    : completedFuture(true));
  }

  private static Refusal live() {
    return new Refusal(
        Refusal.Kind.OUT_OF_RANGE,
        "the origin ignores the time that is asked for, and may be sending live footage");
  }
}
