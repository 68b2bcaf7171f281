package org.lamina.adapter.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.DamagedFrame;
import org.lamina.media.frame.Frame;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.segment.SegmentFormatTest;
import org.lamina.media.segment.UnreadableSegment;
import org.lamina.media.time.Landmark;
import org.lamina.media.timeline.Film;

class StoreTest {
  @TempDir Path root;
  private SegmentFolder folder;
  private OpenBlocks blocks;
  private Block block;
  private BlockSource.Stored stored;
  private Path file;

  @BeforeEach
  void writeASegment() throws IOException {
    SegmentFormat.Contents contents =
        SegmentFormat.read(ByteBuffer.wrap(SegmentFormatTest.golden()));
    block = contents.block();
    stored = new BlockSource.Stored(block, 2);
    folder = new SegmentFolder(root);
    blocks = new OpenBlocks(folder);
    folder.write(block, 0, contents.entries());
    file = root.resolve("00/00000000-0000-0001-0000-000000000002/3-0.seg");
  }

  @Test
  void theInventoryRemovesOnlyHalfWrittenFiles() throws IOException {
    Path half = Files.createFile(file.resolveSibling("1.part"));
    Path foreign = Files.createFile(root.resolve("notes.part"));
    assertThat(folder.inventory()).isEqualTo(Map.of(block.segment(0), 125L));
    assertThat(folder.inspect(block.segment(0))).isEqualTo(block);
    assertThat(half).doesNotExist();
    assertThat(foreign).exists();
  }

  @Test
  void theInventoryHasEachReadableFileInItsPlace() throws IOException {
    var far = new BlockId(block.id().edition(), 999_999_999);
    Files.write(file.resolveSibling("999999999-9.seg"), new byte[7]);
    Files.createFile(file.resolveSibling("3-2.seg"));
    Files.createFile(file.resolveSibling("03-1.seg"));
    Files.createSymbolicLink(file.resolveSibling("3-3.seg"), root.resolve("nowhere"));

    Map<SegmentId, Long> inventory = folder.inventory();

    var expected = Map.of(block.segment(0), 125L, block.segment(2), 0L, new SegmentId(far, 9), 7L);
    assertThat(Map.copyOf(inventory)).isEqualTo(expected);
    assertThat(expected).isEqualTo(inventory);
    assertThat(inventory.get(block.segment(3))).isNull();
    assertThat(inventory.get(new SegmentId(new BlockId(far.edition(), 2), 10))).isNull();
  }

  @Test
  void theLastSegmentTakesItsFolderAlong() {
    folder.delete(block.segment(0));
    assertThat(file.getParent()).doesNotExist();
    assertThatThrownBy(() -> blocks.open(stored))
        .isInstanceOf(UnreadableSegment.class)
        .hasMessage("it is missing");
  }

  @Test
  void otherFootageIsRefused() throws IOException {
    Files.copy(file, file.resolveSibling("3-1.seg"));
    assertThatThrownBy(() -> folder.inspect(block.segment(1)))
        .hasMessage("it holds another segment");
    Block other =
        new Block(
            block.id(),
            new Landmark(block.start().time(), 9),
            block.end(),
            true,
            block.layerBytes());
    assertThatThrownBy(() -> blocks.open(new BlockSource.Stored(other, 1)))
        .hasMessageContaining("other footage");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aDroppedBlockStaysMappedUntilItsLastHolderLetsGo() throws IOException {
    OpenBlocks.Open open = blocks.open(stored);
    assertThat(blocks.open(stored)).isSameAs(open);
    folder.delete(block.segment(0));
    blocks.invalidate(block.id());
    open.release();
    blocks.sweep();
    blocks.clear();
    assertThat(isMapped()).isTrue();
    assertThat(Film.id(open.frames().frame(0))).isEqualTo(0x6588);
    open.release();
    blocks.sweep();
    assertThat(isMapped()).isFalse();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anIdleBlockIsUnmappedByTheSecondSweepOrAtTheEnd() throws IOException {
    blocks.open(stored).release();
    blocks.sweep();
    assertThat(isMapped()).isTrue();
    blocks.sweep();
    assertThat(isMapped()).isFalse();
    blocks.open(stored).release();
    blocks.clear();
    assertThat(isMapped()).isFalse();
  }

  @Test
  void aFrameOfAFileThatIsCutShortWhileMappedCannotBeCopied() throws IOException {
    Frame frame = blocks.open(stored).frames().frame(0);
    try (var open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(124);
    }
    assertThatThrownBy(() -> frame.copyTo(ByteBuffer.allocate(frame.length()), 0, 0, 0, 0, 0))
        .isInstanceOf(DamagedFrame.class);
  }

  @Test
  void aFrameWithAFlippedBitGivesNoPacketsAndItsBlockIsNotSharedAgain() throws IOException {
    BlockFrames footage = blocks.open(stored).frames();
    try (var open = new RandomAccessFile(file.toFile(), "rw")) {
      open.seek(124);
      open.write(0x89);
    }
    assertThatThrownBy(footage.frame(0)::packets).isInstanceOf(DamagedFrame.class);
    footage.markDamaged();
    assertThatThrownBy(() -> blocks.open(stored)).hasMessage("its checksum is wrong");
  }

  private boolean isMapped() throws IOException {
    return Files.readString(Path.of("/proc/self/maps")).contains(file.toString());
  }
}
