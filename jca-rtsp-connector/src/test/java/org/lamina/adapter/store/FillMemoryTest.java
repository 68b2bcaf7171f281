package org.lamina.adapter.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.time.Landmark;

class FillMemoryTest {
  private static final int FRAME = 100_000;
  private static final long HEAP = 3_000_000;

  @TempDir Path folder;
  private final List<String> exhausted = new ArrayList<>();

  @Test
  void framesPastAThirdOfTheHeapGoToTheDiskAndComeBackWhole() throws IOException {
    var memory = new FillMemory(folder, HEAP, 100 * HEAP, Runnable::run);
    BlockFrames block = block(memory, 500);
    assertThat(memory.heapUsed()).isLessThan(HEAP / 2);
    assertThat(memory.diskUsed()).isGreaterThan(480L * FRAME);
    assertThat(exhausted).isEmpty();
    assertThat(
            block.frames().stream().map(frame -> frame.data().getInt(frame.offset() + FRAME - 4)))
        .containsExactlyElementsOf(IntStream.range(0, 500).boxed().toList());
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theLastHolderGivesAllBack() {
    var memory = new FillMemory(folder, HEAP, 100 * HEAP, Runnable::run);
    BlockFrames block = block(memory, 50).retain();
    block.release();
    assertThat(memory.diskUsed()).isPositive();
    block.release();
    assertThat(memory.heapUsed() + memory.diskUsed()).isZero();
  }

  @Test
  void newcomersAreRefusedBeforeAFillUnderWayRunsOut() {
    var memory = new FillMemory(folder, HEAP, 10 * FRAME, Runnable::run);
    block(memory, 20);
    assertThat(memory.admitsAnother()).isFalse();
    assertThat(exhausted).isEmpty();
    block(memory, 30);
    assertThat(exhausted).first().asString().contains("2 MiB of memory are in use");
  }

  @Test
  void aDiskThatTakesNothingIsNamed() {
    block(new FillMemory(folder.resolve("gone"), HEAP, 100 * HEAP, Runnable::run), 40);
    assertThat(exhausted).first().asString().contains("the disk takes no more");
  }

  private BlockFrames block(FillMemory memory, int frames) {
    var block = new BlockFrames(Landmark.START);
    block.keepIn(memory.forBlock(exhausted::add));
    for (int i = 0; i < frames; i++) {
      block.add(
          new Frame(
              0,
              i,
              i,
              FrameRole.REFERENCE,
              1,
              ByteBuffer.allocate(FRAME).putInt(FRAME - 4, i),
              0,
              FRAME));
    }
    return block;
  }
}
