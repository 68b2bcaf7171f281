package org.lamina.adapter.source.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.source.Slides;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

class FillBufferTest {
  private final FillMemory memory = new FillMemory(Path.of("unused"), 1 << 20, 0, Runnable::run);
  private FillBuffer buffer = buffer(600);

  @Test
  void aViewingWaitsUntilItsBlockHasBegun() {
    var answer = ask(1, false);
    add(0);
    assertThat(answer).isNotDone();
    var growing = new BlockFrames(Slides.start(1));
    buffer.add(growing);
    buffer.serve();
    assertThat(answer).isCompletedWithValue(Optional.of(growing));
  }

  @Test
  void aSeekGetsTheBlockThatCoversItsPosition() {
    add(0);
    BlockFrames covering = add(1);
    add(2);
    assertThat(ask(Landmark.at(MediaTime.ofMillis(3500)), true))
        .isCompletedWithValue(Optional.of(covering));
  }

  @Test
  void theFirstBlockGoesToAnotherViewingOnlyIfItsTransferBeginsWithAWholeOne() {
    add(1);
    assertThat(ask(1, false)).isCompletedWithValue(Optional.empty());

    buffer = new FillBuffer(Slides.order(Slides.title(600)), Slides.tracks(), memory, true);
    BlockFrames first = add(1);
    assertThat(ask(1, false)).isCompletedWithValue(Optional.of(first));
  }

  @Test
  void onlyTheLatestSixteenBlocksAreKept() {
    IntStream.range(0, 17).forEach(this::add);
    assertThat(ask(0, false)).isCompletedWithValue(Optional.empty());
    assertThat(ask(1, false).getNow(Optional.empty())).isPresent();
  }

  @Test
  void aBlockThatLacksFramesIsLeftToAnotherFill() {
    add(0);
    buffer.flawed(add(1));
    assertThat(ask(1, false)).isCompletedWithValue(Optional.empty());
  }

  @Test
  void aLiveSourceServesEvenABlockThatLacksFrames() {
    buffer = buffer(null);
    add(0);
    BlockFrames flawed = add(1);
    buffer.flawed(flawed);
    assertThat(ask(1, false)).isCompletedWithValue(Optional.of(flawed));
  }

  @Test
  void aNewViewingOfALiveSourceStartsInTheNewestBlockWithAKeyFrame() {
    buffer = buffer(null);
    add(0);
    BlockFrames newest = add(1);
    buffer.add(new BlockFrames(Slides.start(2)));
    assertThat(ask(0, true)).isCompletedWithValue(Optional.of(newest));
  }

  @Test
  void aFailureReachesOnlyTheViewingsWhoseBlockNeverCame() {
    BlockFrames whole = add(0);
    var waiting = ask(1, false);
    buffer.end(new Refusal(Refusal.Kind.SOURCE_FAILED, "gone"));
    assertThatThrownBy(() -> waiting.getNow(null)).hasRootCauseMessage("gone");
    assertThat(ask(0, false)).isCompletedWithValue(Optional.of(whole));
  }

  @Test
  void memoryIsFreedWhenTheLastViewingLetsGo() {
    add(0).release();
    BlockFrames held = ask(0, false).join().orElseThrow();
    buffer.clear();
    assertThat(memory.heapUsed()).isPositive();
    held.release();
    assertThat(memory.heapUsed()).isZero();
  }

  private FillBuffer buffer(Integer seconds) {
    return new FillBuffer(Slides.order(Slides.title(seconds)), Slides.tracks(), memory, false);
  }

  private BlockFrames add(int number) {
    var block = new BlockFrames(Slides.start(number));
    block.keepIn(memory.forBlock(cause -> {}));
    buffer.add(block);
    Slides.complete(block, BlockFrames.State.COMPLETE);
    buffer.serve();
    return block;
  }

  private CompletableFuture<Optional<BlockFrames>> ask(int block, boolean seek) {
    return ask(Slides.start(block), seek);
  }

  private CompletableFuture<Optional<BlockFrames>> ask(Landmark from, boolean seek) {
    var answer = new CompletableFuture<Optional<BlockFrames>>();
    buffer.await(new BlockRequest(new UUID(3, 4), from, seek, 4, null), answer);
    return answer;
  }
}
