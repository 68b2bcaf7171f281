package org.lamina.adapter.reader;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.store.OpenBlocks;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.segment.SegmentFormatTest;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Film;
import org.lamina.media.title.TitleName;

class BlockReaderTest {
  private static final UUID VIEWING = new UUID(1, 1);
  private static final BlockSource WAITING = new BlockSource.Waiting();
  private static final BlockSource FILL = new BlockSource.Filling(7);
  private final Refusal down = new Refusal(Refusal.Kind.SOURCE_FAILED, "the origin is down");

  private final Queue<Runnable> calls = new ArrayDeque<>();
  private final Queue<Runnable> timers = new ArrayDeque<>();
  private final ScriptedPlanner planner = new ScriptedPlanner();
  private CompletableFuture<Optional<BlockFrames>> fromFill = new CompletableFuture<>();
  private SegmentFolder folder;
  private BlockSource.Stored stored;
  private BlockReaders readers;
  private BlockReader reader;

  @BeforeEach
  void storeABlock(@TempDir Path root) throws IOException {
    SegmentFormat.Contents segment =
        SegmentFormat.read(ByteBuffer.wrap(SegmentFormatTest.golden()));
    folder = new SegmentFolder(root);
    folder.write(segment.block(), 0, segment.entries());
    stored = new BlockSource.Stored(segment.block(), 1);
    var fetched = new ReceivedBlocks(folder);
    fetched.put(9, segment.block(), List.of(segment.entries()));
    readers =
        new BlockReaders(
            planner,
            new BlockOpener(new OpenBlocks(folder), (fill, request) -> fromFill, fetched, planner),
            (millis, task) -> timers.add(task));
    reader =
        readers.open(VIEWING, new Film(25, 1, false, false, 0, Film.LENGTH).tracks(), calls::add);
  }

  @Test
  void aHitTakesOneTurnOfAWorker() {
    planner.answer(stored);
    CompletableFuture<OpenedBlock> read = reader.seek(MediaTime.ZERO, 1);

    calls.remove().run();

    assertThat(read.getNow(null).frames().size()).isPositive();
    assertThat(calls).isEmpty();
    assertThat(timers).isEmpty();
  }

  @Test
  void aPartForLaterIsToldOnceAndInOrder() {
    List<PlayedPart> parts =
        IntStream.range(0, 5)
            .mapToObj(i -> new PlayedPart(MediaTime.ofMillis(i), MediaTime.ofMillis(i + 1), 1))
            .toList();
    assertThat(next(stored)).isCompleted();
    reader.playedForLater(parts.get(0));
    calls.remove().run();
    assertThat(planner.played).isEmpty();

    assertThat(next(stored)).isCompleted();
    assertThat(planner.played).isEqualTo(parts.subList(0, 1));

    reader.playedForLater(parts.get(1));
    reader.played(parts.get(2));
    reader.playedForLater(parts.get(3));
    readers.close(VIEWING);
    reader.playedForLater(parts.get(4));
    while (!calls.isEmpty()) {
      calls.remove().run();
    }
    assertThat(planner.played).isEqualTo(parts);
  }

  @Test
  void aFillsBlockComesAsSoonAsItBegins() {
    CompletableFuture<OpenedBlock> read = next(FILL);
    assertThat(read).isNotDone();

    var growing = new BlockFrames(Landmark.START);
    fromFill.complete(Optional.of(growing));

    assertThat(read.getNow(null).frames()).isSameAs(growing);
  }

  @Test
  void aPeersBlockComesFromMemoryUnlessItHasLeft() {
    var held = new BlockSource.Fetched(9, 1);
    assertThat(next(new BlockSource.Fetched(8, 1), held).getNow(null).source()).isEqualTo(held);
  }

  @Test
  void aWaitingReadAsksAgainOnlyWhenItIsWokenHoweverOften() {
    CompletableFuture<OpenedBlock> read = next(WAITING);
    for (int asked = 1; asked <= 2 * BlockReader.MAX_ATTEMPTS; asked++) {
      assertThat(planner.requests).hasSize(asked);
      assertThat(timers).isEmpty();
      planner.answer(WAITING);
      wake(VIEWING);
    }
    planner.answer(stored);
    wake(new UUID(2, 2));
    assertThat(read).isNotDone();

    wake(VIEWING);

    assertThat(read.getNow(null).source()).isEqualTo(stored);
  }

  @Test
  void aWakeThatOvertakesItsAnswerIsNotLost() {
    planner.answers.add(
        () -> {
          readers.wake(VIEWING);
          return WAITING;
        });
    assertThat(next(stored).getNow(null).source()).isEqualTo(stored);
  }

  @Test
  void aReplacedReadFailsAndDoesNotMoveTheViewingBack() {
    CompletableFuture<OpenedBlock> replaced = next(WAITING);
    planner.answer(stored);
    CompletableFuture<OpenedBlock> seek = reader.seek(MediaTime.ofMillis(8000), 1);
    wake(VIEWING);

    assertThat(refusalOf(replaced).kind()).isEqualTo(Refusal.Kind.UNAVAILABLE);
    assertThat(seek).isCompleted();
    assertThat(planner.requests).extracting(BlockRequest::seek).containsExactly(false, true);
  }

  @Test
  void closingEndsAWaitAsAnUnknownSession() {
    CompletableFuture<OpenedBlock> read = next(WAITING);
    readers.close(VIEWING);
    wake(VIEWING);

    assertThat(read).isCompletedExceptionally();
    assertThat(RtspStatus.of(refusalOf(read))).isEqualTo(454);
    assertThat(planner.requests).hasSize(1);
  }

  @Test
  void aMissingFileIsReportedAndAnotherSourceAskedFor() {
    folder.delete(stored.block().segment(0));
    fromFill = completedFuture(Optional.of(new BlockFrames(Landmark.START)));

    assertThat(next(stored, FILL).getNow(null).source()).isEqualTo(FILL);
    assertThat(planner.unreadable).containsExactly(stored.block().segment(0));
  }

  @Test
  void aFillThatBrokeOffIsNamedWhenItsBlockIsReadAgain() {
    fromFill = completedFuture(Optional.of(new BlockFrames(Landmark.START)));
    OpenedBlock broken = next(FILL).getNow(null);
    planner.answer(stored);

    assertThat(settled(reader.again(broken, 1))).isCompleted();
    assertThat(planner.requests.get(1)).isEqualTo(planner.requests.get(0).after(7));
  }

  @Test
  void sourcesThatLackTheBlockAreNotTriedForEver() {
    fromFill = completedFuture(Optional.empty());
    CompletableFuture<OpenedBlock> read =
        next(Collections.nCopies(BlockReader.MAX_ATTEMPTS, FILL).toArray(BlockSource[]::new));

    assertThat(refusalOf(read)).hasMessageStartingWith("no source has the footage");
  }

  @Test
  void aFailedFillGivesWayToAnotherSourceThenToTheDiskThenToItsCause() {
    fromFill = failedFuture(down);
    planner.anotherSource = true;
    CompletableFuture<OpenedBlock> read = next(FILL, new BlockSource.Fetched(9, 1));
    timers.remove().run();
    assertThat(settled(read).getNow(null).source()).isInstanceOf(BlockSource.Fetched.class);

    planner.anotherSource = false;
    planner.onDisk = Optional.of(stored);
    assertThat(next(FILL).getNow(null).source()).isEqualTo(stored);

    planner.onDisk = Optional.empty();
    assertThat(refusalOf(next(FILL))).isSameAs(down);
  }

  private CompletableFuture<OpenedBlock> next(BlockSource... answers) {
    planner.answer(answers);
    return settled(reader.next(Landmark.START, 1));
  }

  private void wake(UUID viewing) {
    readers.wake(viewing);
    runCalls();
  }

  private CompletableFuture<OpenedBlock> settled(CompletableFuture<OpenedBlock> read) {
    runCalls();
    return read;
  }

  private void runCalls() {
    while (!calls.isEmpty()) {
      calls.remove().run();
    }
  }

  private static Refusal refusalOf(CompletableFuture<OpenedBlock> read) {
    return read.handle((block, failure) -> Async.refusal(failure)).getNow(null);
  }

  private static final class ScriptedPlanner implements ReadListener {
    final Queue<Async.Step<BlockSource>> answers = new ArrayDeque<>();
    final List<BlockRequest> requests = new ArrayList<>();
    final List<PlayedPart> played = new ArrayList<>();
    final List<SegmentId> unreadable = new ArrayList<>();
    Optional<BlockSource.Stored> onDisk = Optional.empty();
    boolean anotherSource;

    void answer(BlockSource... sources) {
      List.of(sources).forEach(source -> answers.add(() -> source));
    }

    @Override
    public List<Block> cachedBlocks(UUID edition) {
      return List.of();
    }

    @Override
    public ViewingLimits limits(UUID viewing) {
      return ViewingLimits.OPEN;
    }

    @Override
    public BlockSource chooseSource(BlockRequest request) throws Refusal {
      requests.add(request);
      return answers.remove().run();
    }

    @Override
    public boolean hasAnotherSource(BlockRequest request) {
      return anotherSource;
    }

    @Override
    public Optional<BlockSource.Stored> fallback(BlockRequest request) {
      return onDisk;
    }

    @Override
    public void played(UUID viewing, PlayedPart part) {
      played.add(part);
    }

    @Override
    public void troubled(TitleName name, Trouble trouble) {}

    @Override
    public void segmentUnreadable(SegmentId segment, String cause) {
      unreadable.add(segment);
    }
  }
}
