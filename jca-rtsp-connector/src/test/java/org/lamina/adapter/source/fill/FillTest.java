package org.lamina.adapter.source.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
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
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.ManualLoop;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.source.Slides;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Title;

/** A fill whose transfer, workers and clock the test works by hand. */
class FillTest implements Source {
  private static final Title TITLE = Slides.title(600);

  @TempDir Path cache;

  private final ManualLoop loop = new ManualLoop();
  private final Queue<Runnable> calls = new ArrayDeque<>();
  private final List<String> told = new ArrayList<>();
  private final List<Trouble.Kind> troubles = new ArrayList<>();
  private final List<FillOutcome> outcomes = new ArrayList<>();
  private final CompletableFuture<Boolean> letGo = new CompletableFuture<>();
  private SegmentFolder folder;
  private FillMemory memory;
  private ReceivedBlocks offered;
  private Fill fill;
  private Sdp atTheOrigin = Slides.sdp(TITLE);
  private List<Integer> layersToStore = List.of(0);
  private boolean diskFull;
  private boolean playing;
  private boolean held;
  private boolean canStop = true;
  private int closings;

  @BeforeEach
  void openTheCache() throws IOException {
    folder = new SegmentFolder(cache);
    memory = new FillMemory(cache, 1 << 20, 1 << 20, Runnable::run);
    offered = new ReceivedBlocks(folder);
  }

  @Test
  void theBeansHearOfEachStepInOrderAndOfTheEndLast() {
    begin(TITLE);
    send(0);
    fill.finished();
    letGo.complete(true);
    settle();
    assertThat(told)
        .containsExactly(
            "fillDescribed",
            "cachingStated",
            "fillMeasured",
            "fillReached",
            "blockFilled",
            "fillMeasured",
            "fillEnded");
    assertThat(outcomes).containsExactly(new FillOutcome(FillOutcome.Kind.DONE, 7, ""));
  }

  @Test
  void theEndWaitsForTheOriginToLetGoAndForItsLastBlock() {
    begin(TITLE);
    BlockFrames late = open(0);
    fill.finished();
    settle();
    assertThat(outcomes).isEmpty();
    fill.completed(Slides.complete(late, BlockFrames.State.COMPLETE));
    letGo.complete(true);
    settle();
    assertThat(told).containsSubsequence("blockFilled", "fillEnded");
  }

  @Test
  void trafficIsReportedTwiceASecondUntilTheEnd() {
    begin(TITLE);
    loop.pass(2000);
    fill.finished();
    loop.pass(2000);
    settle();
    assertThat(told).filteredOn("fillMeasured"::equals).hasSize(4);
  }

  @Test
  void aStoredBlockIsOnDiskAndLeavesMemory() throws IOException {
    begin(TITLE);
    send(0);
    settle();
    assertThat(folder.read(new SegmentId(new BlockId(TITLE.edition(), 0), 0)).entries()).hasSize(2);
    assertThat(memory.heapUsed()).isZero();
  }

  @Test
  void aBlockThatTheBeansDoNotStoreIsStillServed() throws IOException {
    layersToStore = List.of();
    begin(TITLE);
    BlockFrames block = send(0);
    assertThat(ask(0)).isCompletedWithValue(Optional.of(block));
    assertThat(folder.inventory()).isEmpty();
  }

  @Test
  void aBlockThatCannotBeWrittenIsStillServedAndTheFillCanEnd() {
    diskFull = true;
    begin(TITLE);
    BlockFrames block = send(0);
    fill.finished();
    letGo.complete(true);
    assertThat(ask(0)).isCompletedWithValue(Optional.of(block));
    assertThat(fill.released()).isCompleted();
  }

  @Test
  void theSourceIsHeldWhileFiveBlocksWaitForTheDisk() {
    begin(TITLE);
    IntStream.range(0, 4).forEach(this::send);
    assertThat(held).isFalse();
    send(4);
    assertThat(held).isTrue();
    settle();
    assertThat(held).isFalse();
  }

  @Test
  void aStopWaitsForABlockThatIsAboutToBeComplete() {
    begin(TITLE);
    canStop = false;
    fill.stop();
    settle();
    assertThat(closings).isZero();
    canStop = true;
    fill.progressed();
    assertThat(closings).isOne();
  }

  @Test
  void aFailureReachesViewingsAndAdministratorsOnce() {
    begin(TITLE);
    var waiting = ask(0);
    fill.failed(new Refusal(Refusal.Kind.SOURCE_FAILED, "broke off"));
    fill.failed(new Refusal(Refusal.Kind.GONE, "too late"));
    letGo.complete(true);
    settle();
    assertThatThrownBy(() -> waiting.getNow(null)).hasRootCauseMessage("broke off");
    assertThat(troubles).containsExactly(Trouble.Kind.ORIGIN_FAILED);
    assertThat(outcomes).containsExactly(new FillOutcome(FillOutcome.Kind.FAILED, 7, "broke off"));
    assertThat(closings).isOne();
  }

  @Test
  void aTitleWithNoEndIsRelayedAndNotOffered() {
    atTheOrigin = Slides.sdp(Slides.title(null));
    begin(Slides.title(null));
    BlockFrames block = send(0);
    assertThat(ask(0)).isCompletedWithValue(Optional.of(block));
    assertThat(told).doesNotContain("blockFilled");
    assertThat(troubles).containsExactly(Trouble.Kind.NO_END);
  }

  @Test
  void aTitleThatHasGrownIsRelayedAndReportedAsChanged() {
    atTheOrigin = Slides.sdp(Slides.title(700));
    begin(TITLE);
    send(0);
    fill.finished();
    letGo.complete(true);
    settle();
    assertThat(playing).isTrue();
    assertThat(told).doesNotContain("blockFilled");
    assertThat(outcomes).extracting(FillOutcome::kind).containsExactly(FillOutcome.Kind.CHANGED);
  }

  @Test
  void aTitleWithOtherTracksIsNotPlayed() throws Refusal {
    atTheOrigin = Sdp.parse("a=range:npt=0-600\r\nm=audio 0 RTP/AVP 0\r\n");
    letGo.complete(true);
    begin(TITLE);
    assertThat(playing).isFalse();
    assertThat(outcomes).extracting(FillOutcome::kind).containsExactly(FillOutcome.Kind.CHANGED);
  }

  @Test
  void noTransferStartsWithoutMemory() {
    assertThat(memory.reserve(1 << 20)).isTrue();
    letGo.complete(true);
    begin(TITLE);
    assertThat(told).doesNotContain("fillDescribed");
    assertThat(troubles).containsExactly(Trouble.Kind.NO_MEMORY);
    assertThat(outcomes).extracting(FillOutcome::kind).containsExactly(FillOutcome.Kind.FAILED);
  }

  private void begin(Title title) {
    var beans =
        (FillListener)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {FillListener.class},
                (self, method, arguments) -> hear(method.getName(), arguments[1]));
    FillOrder order = Slides.order(title);
    var storer = new BlockStorer(beans, offered);
    fill = new Fill(order, Slides.tracks(), this, loop.get(), memory, calls::add, beans, storer);
    fill.start();
    settle();
  }

  private Object hear(String method, Object news) throws IOException {
    told.add(method);
    if (news instanceof Trouble trouble) {
      troubles.add(trouble.kind());
    } else if (news instanceof FillOutcome outcome) {
      outcomes.add(outcome);
    } else if (news instanceof Block && diskFull) {
      throw new IOException("the disk is full");
    } else if (news instanceof Block) {
      offered.store(1, layersToStore);
    }
    return null;
  }

  /** Lets the loop and the workers run until neither has anything to do. */
  private void settle() {
    for (loop.run(); !calls.isEmpty(); loop.run()) {
      calls.remove().run();
    }
  }

  private BlockFrames open(int number) {
    var block = new BlockFrames(Slides.start(number));
    fill.opened(block);
    return block;
  }

  private BlockFrames send(int number) {
    BlockFrames block = Slides.complete(open(number), BlockFrames.State.COMPLETE);
    fill.completed(block);
    return block;
  }

  /** Asks once the blocks so far have been offered. */
  private CompletableFuture<Optional<BlockFrames>> ask(int block) {
    settle();
    var answer = fill.await(new BlockRequest(new UUID(3, 4), Slides.start(block), false, 4, null));
    settle();
    return answer;
  }

  @Override
  public CompletableFuture<DescribedTitle> describe(
      Upstream upstream, String path, List<String> hops) {
    throw new AssertionError("a fill leaves describing to its transfer");
  }

  @Override
  public CompletableFuture<?> ping(Upstream upstream) {
    throw new AssertionError("a fill pings no origin");
  }

  @Override
  public Transfer fetch(FillOrder order, Tracks tracks, EventLoop eventLoop, FillSink sink) {
    return new Transfer() {
      @Override
      public void start() {
        sink.described(
            atTheOrigin,
            0,
            () -> {
              playing = true;
              sink.started(Caching.UNRESTRICTED);
            });
      }

      @Override
      public void hold(boolean now) {
        held = now;
      }

      @Override
      public boolean canStop() {
        return canStop;
      }

      @Override
      public FillTraffic takeTraffic() {
        return new FillTraffic(0, 0, 0, 0);
      }

      @Override
      public long mediaBytes() {
        return 7;
      }

      @Override
      public CompletableFuture<?> close() {
        closings++;
        return letGo;
      }
    };
  }
}
