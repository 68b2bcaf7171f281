package org.lamina.adapter.source.rtsp;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Keeps a recording's blocks from the disk until a second seek has confirmed their clock times. A
 * recorder may leave a hole undeclared and let its timestamps run on, and then all that follows is
 * too early. A right time at one key frame proves all blocks before it. Used on the fill's loop.
 */
final class ClockProof {
  private static final int FIRST_BATCH = 2;
  private static final int MAX_BATCH = 16;

  /** With so many waiting, the fill must end, or the oldest is given up. */
  private static final int MAX_WAITING = 150;

  /** A recorder's index and its timestamps drift apart a little. A shorter hole goes unseen. */
  private static final MediaTime TOLERANCE = MediaTime.ofMillis(450);

  private static final MediaTime BEFORE = MediaTime.ofMillis(50);

  private sealed interface Verdict {}

  private record Right(MediaTime until) implements Verdict {}

  private record Wrong(Optional<RecordedSpans.Span> hole) implements Verdict {}

  private record Unknown() implements Verdict {}

  private final UUID edition;
  private final Tracks tracks;
  private final FillSessions sessions;
  private final KeyFrameLog log;
  private final KnownQuirks quirks;
  private final FillSink sink;
  private final List<BlockFrames> waiting = new ArrayList<>();
  private CompletableFuture<Boolean> checking = completedFuture(true);

  private boolean needsItsSession;
  private int batch = FIRST_BATCH;
  private int sinceCheck;
  private @Nullable Wrong firstWrong;
  private Landmark wrongFrom = Landmark.START;
  private boolean told;

  ClockProof(
      FillOrder order,
      Tracks tracks,
      FillSessions sessions,
      KeyFrameLog log,
      KnownQuirks quirks,
      FillSink sink) {
    this.tracks = tracks;
    this.sessions = sessions;
    this.log = log;
    this.quirks = quirks;
    this.sink = sink;
    edition = order.title().edition();
    needsItsSession = !order.has(FillOrder.Trait.SECOND_SESSION);
  }

  /** Takes over a hold on a whole block. */
  void add(BlockFrames block) {
    if (firstWrong != null) {
      unproved(block, ranOn());
      return;
    }
    waiting.add(block);
    if (!needsItsSession && ++sinceCheck >= batch && checking.isDone()) {
      sinceCheck = 0;
      BlockFrames oldest = waiting.get(0);
      // An origin that settles nothing is asked ever more rarely.
      checking =
          check()
              .thenApply(
                  done -> {
                    batch =
                        Math.min(waiting.contains(oldest) ? MAX_WAITING / 2 : MAX_BATCH, 2 * batch);
                    return done;
                  });
    } else if (checking.isDone() && waiting.size() > MAX_WAITING && !needsItsSession) {
      unproved(waiting.remove(0), unconfirmed());
    }
  }

  /** Whether the fill should end, so that the origin has a session for the proof. */
  boolean isFull() {
    return needsItsSession && waiting.size() >= MAX_WAITING;
  }

  /** Whether the timestamps are known to have run on through a hole. */
  boolean hasRunOn() {
    return firstWrong != null;
  }

  /** The footage has lasted just as long as its range, so it can have no hole. */
  void proveAll() {
    prove(new MediaTime(Long.MAX_VALUE));
  }

  /** Checks what waits, once the fill's own session has gone. */
  CompletableFuture<Boolean> settle() {
    checking = checking.thenCompose(before -> check());
    return checking;
  }

  void giveUp() {
    drop(0, unconfirmed());
  }

  private CompletableFuture<Boolean> check() {
    return search(List.copyOf(waiting), true)
        .thenApply(
            done -> {
              Wrong wrong = firstWrong;
              if (wrong != null && !told) {
                told = true;
                drop(0, ranOn());
                quirks.correct(edition, wrongFrom.time(), wrong.hole());
                wrong.hole().ifPresent(hole -> sink.needsRefetch(wrongFrom));
              }
              return true;
            });
  }

  /** Tries the last block first, and then halves the rest. */
  private CompletableFuture<Boolean> search(List<BlockFrames> blocks, boolean lastFirst) {
    if (blocks.isEmpty()) {
      return completedFuture(true);
    }
    int index = lastFirst ? blocks.size() - 1 : (blocks.size() - 1) / 2;
    BlockFrames block = blocks.get(index);
    return judge(checkpoint(block))
        .thenCompose(
            verdict -> {
              if (verdict instanceof Right right) {
                prove(right.until());
                return search(blocks.subList(index + 1, blocks.size()), false);
              }
              if (verdict instanceof Wrong wrong && waiting.contains(block)) {
                firstWrong = wrong;
                wrongFrom = block.start();
                drop(waiting.indexOf(block), ranOn());
              }
              return search(blocks.subList(0, index), false);
            })
        .exceptionally(
            failure -> {
              needsItsSession |= Async.refusal(failure).is(Refusal.Kind.NO_CAPACITY);
              return false;
            });
  }

  /** An origin that starts with the key frame after a position is asked again, from before. */
  private CompletableFuture<Verdict> judge(Landmark mark) {
    return judge(mark, FillSessions.justAfter(mark))
        .thenCompose(
            verdict ->
                verdict instanceof Unknown
                    ? judge(mark, FillSessions.nudged(mark.time().minus(BEFORE)))
                    : completedFuture(verdict));
  }

  private CompletableFuture<Verdict> judge(Landmark mark, MediaTime asked) {
    return sessions
        .look(asked)
        .thenApply(
            seen ->
                seen.flatMap(
                        result ->
                            log.find(result.frame().fingerprint(), mark.time())
                                .map(own -> compare(mark, asked, result, own)))
                    .orElseGet(Unknown::new));
  }

  /**
   * @param own the frame that the origin has started with, where the fill has placed it
   */
  private Verdict compare(Landmark mark, MediaTime asked, SeekResult result, Landmark own) {
    MediaTime stated = result.frame().time();
    if (result.placed() && Math.abs(stated.minus(own.time()).micros()) <= TOLERANCE.micros()) {
      return new Right(own.time());
    }
    if (result.placed() && asked.plus(MediaTime.TOLERANCE).isBefore(stated)) {
      return new Wrong(
          Optional.of(new RecordedSpans.Span(own.time(), stated))
              .filter(hole -> hole.from().isBefore(hole.to())));
    }
    // The stated time is an echo, perhaps cut to whole seconds, so only the choice of frame tells.
    MediaTime whole = MediaTime.ofMillis(asked.micros() / 1_000_000 * 1000);
    boolean echo = !result.placed() || !stated.isBefore(whole);
    return echo
            && (!own.time().isBefore(mark.time())
                || log.lastAtOrBefore(stated).filter(own::equals).isPresent())
        ? new Right(own.time())
        : new Wrong(Optional.empty());
  }

  private void prove(MediaTime until) {
    while (!waiting.isEmpty() && !until.isBefore(checkpoint(waiting.get(0)).time())) {
      sink.completed(waiting.remove(0));
    }
  }

  private void unproved(BlockFrames block, String cause) {
    sink.troubled(Trouble.Kind.PLACE_UNSURE, cause);
    block.release();
  }

  private void drop(int from, String cause) {
    while (waiting.size() > from) {
      unproved(waiting.remove(from), cause);
    }
  }

  /**
   * The footage after a hole starts with a key frame, so a block has none if its last key frame and
   * its end are right.
   */
  private Landmark checkpoint(BlockFrames block) {
    Landmark end = requireNonNull(block.end());
    return tracks.keyed() && log.find(end.fingerprint(), end.time()).isPresent()
        ? end
        : block.frames().stream()
            .filter(tracks::isEntry)
            .map(Frame::landmark)
            .reduce((earlier, later) -> later)
            .orElse(block.start());
  }

  private String ranOn() {
    return "the recording has a hole after "
        + wrongFrom.time()
        + " s through which its timestamps run on, so what follows came under wrong clock times";
  }

  private static String unconfirmed() {
    return "no second seek at the origin has confirmed the recording's clock times";
  }
}
