package org.lamina.adapter.source.rtsp;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.rtsp.ClockCheck.Wrong;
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

  /** Other tracks may be sent this far ahead of the key frame at which times are corrected. */
  private static final MediaTime SKEW = MediaTime.ofMillis(2000);

  private final UUID edition;
  private final Tracks tracks;
  private final ClockCheck seeks;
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

  /** The latest key frame's time, if that was checked before its block was closed. */
  private @Nullable MediaTime frontProved;

  private Consumer<MediaTime> holes = length -> {};
  private @Nullable BlockFrames growing;

  /** Whether the frames that come are known to stand under wrong times. */
  private boolean misplaced;

  /** From where the times have last been put right. */
  private @Nullable MediaTime correctedAt;

  ClockProof(
      FillOrder order,
      Tracks tracks,
      FillSessions sessions,
      KeyFrameLog log,
      KnownQuirks quirks,
      FillSink sink) {
    this.tracks = tracks;
    seeks = new ClockCheck(order, sessions, log, quirks);
    this.log = log;
    this.quirks = quirks;
    this.sink = sink;
    edition = order.title().edition();
    needsItsSession = !order.has(FillOrder.Trait.SECOND_SESSION);
  }

  /** Names who takes the length of each hole that is found, and then calls {@link #corrected}. */
  void tellOfHoles(Consumer<MediaTime> listener) {
    holes = listener;
  }

  /** The frames from this time on allow for the hole, and can be proved like any others. */
  void corrected(MediaTime from) {
    correctedAt = from;
    seeks.corrected(from);
    firstWrong = null;
    told = false;
    misplaced = false;
    sinceCheck = 0;
    batch = FIRST_BATCH;
  }

  void opened(BlockFrames block) {
    growing = block;
    if (misplaced) {
      block.markMisplaced(ranOn());
    }
  }

  /** Has the viewings of the blocks since the hole show that their clock times were wrong. */
  void markMisplaced() {
    misplaced = true;
    Stream.concat(waiting.stream(), Stream.ofNullable(growing))
        .forEach(block -> block.markMisplaced(ranOn()));
  }

  /** Takes over a hold on a whole block. */
  void add(BlockFrames block) {
    if (told || (correctedAt != null && block.start().time().isBefore(correctedAt.plus(SKEW)))) {
      unproved(block, ranOn());
      return;
    }
    if (waiting.isEmpty()
        && frontProved != null
        && !frontProved.isBefore(checkpoint(block).time())) {
      sink.completed(block);
      return;
    }
    waiting.add(block);
    if (!needsItsSession && ++sinceCheck >= batch && checking.isDone()) {
      sinceCheck = 0;
      BlockFrames oldest = waiting.get(0);
      // An origin that settles nothing is asked ever more rarely.
      checking =
          check(false)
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

  /** Whether the timestamps are known to have run on through a hole, and are not yet corrected. */
  boolean hasRunOn() {
    return firstWrong != null;
  }

  /** The footage has lasted just as long as its range, so it can have no hole. */
  void proveAll() {
    if (firstWrong == null) {
      prove(new MediaTime(Long.MAX_VALUE));
    }
  }

  /** Checks what waits, once the fill's own session has gone. */
  CompletableFuture<Boolean> settle() {
    checking = checking.thenCompose(before -> check(true));
    return checking;
  }

  /** The same, and also the frames of the block that is still open, which viewers have had. */
  CompletableFuture<Boolean> settleToTheFront() {
    checking = checking.thenCompose(before -> checkTheFront());
    return checking;
  }

  private CompletableFuture<Boolean> checkTheFront() {
    BlockFrames open = growing;
    Optional<Landmark> front = log.lastAtOrBefore(new MediaTime(Long.MAX_VALUE));
    if (told || open == null || front.isEmpty()) {
      return check(true);
    }
    return seeks
        .judge(front.get(), true)
        .exceptionally(failure -> new ClockCheck.Unknown())
        .thenCompose(
            verdict -> {
              if (verdict instanceof ClockCheck.Right right) {
                frontProved = right.until();
                prove(right.until());
              } else if (verdict instanceof ClockCheck.Located located) {
                found(located.hole(), open.start());
                return completedFuture(tellOfAFault());
              } else if (verdict instanceof Wrong wrong) {
                firstWrong = wrong;
                wrongFrom = open.start();
              }
              return check(true);
            });
  }

  void giveUp() {
    dropAll(unconfirmed());
  }

  /**
   * @param last whether the media has stopped
   */
  private CompletableFuture<Boolean> check(boolean last) {
    return search(List.copyOf(waiting), true, last).thenApply(done -> tellOfAFault());
  }

  /**
   * @param next the start of the block after those that wait
   */
  private void found(RecordedSpans.Span hole, Landmark next) {
    prove(hole.from().minus(MediaTime.TOLERANCE));
    firstWrong = new Wrong(Optional.of(hole), true);
    wrongFrom = waiting.isEmpty() ? next : waiting.get(0).start();
  }

  private boolean tellOfAFault() {
    Wrong wrong = firstWrong;
    if (wrong == null || told) {
      return true;
    }
    told = true;
    if (wrong.stated()) {
      markMisplaced();
    }
    dropAll(ranOn());
    quirks.correct(edition, wrongFrom.time(), wrong.hole());
    wrong
        .hole()
        .ifPresent(
            hole -> {
              sink.needsRefetch(wrongFrom);
              holes.accept(hole.to().minus(hole.from()));
            });
    return true;
  }

  /** Tries the last block first, and then halves the rest. */
  private CompletableFuture<Boolean> search(
      List<BlockFrames> blocks, boolean lastFirst, boolean stopped) {
    if (blocks.isEmpty()) {
      return completedFuture(true);
    }
    int index = lastFirst ? blocks.size() - 1 : (blocks.size() - 1) / 2;
    BlockFrames block = blocks.get(index);
    return seeks
        .judge(checkpoint(block), lastFirst && stopped)
        .thenCompose(
            verdict -> {
              if (verdict instanceof ClockCheck.Right right) {
                prove(right.until());
                return search(blocks.subList(index + 1, blocks.size()), false, stopped);
              }
              if (verdict instanceof ClockCheck.Located located && waiting.contains(block)) {
                found(located.hole(), requireNonNull(block.end()));
                return completedFuture(true);
              }
              if (verdict instanceof Wrong wrong && waiting.contains(block)) {
                firstWrong = wrong;
                wrongFrom = block.start();
              }
              return search(blocks.subList(0, index), false, stopped);
            })
        .exceptionally(
            failure -> {
              needsItsSession |= Async.refusal(failure).is(Refusal.Kind.NO_CAPACITY);
              return false;
            });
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

  private void dropAll(String cause) {
    while (!waiting.isEmpty()) {
      unproved(waiting.remove(0), cause);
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
