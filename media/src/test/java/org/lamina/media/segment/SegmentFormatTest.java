package org.lamina.media.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Film;
import org.lamina.media.timeline.Take;

public class SegmentFormatTest {
  /** Caches hold files like this one, so every later release has to read it. */
  private static final String VERSION_1 =
      "4c534547000186efc0c9" // magic, version, checksum
          + "0000000000000001000000000000000200000003" // edition, block
          + "00000000005b8d800000001100000000007a120000000022" // start, end
          + "01000200000001000000000000007d0000000000000000" // last, layer, layers, frames, sizes
          + "0000000000010000000000083d6000000000005b8d800000001100000012" // index
          + "2400000e80e0000000083d60000000006588" // packet
      ;

  @Test
  void version1StaysAsItIs() throws IOException {
    SegmentFormat.Contents contents = SegmentFormat.read(ByteBuffer.wrap(golden()));
    assertThat(contents.block())
        .isEqualTo(
            new Block(
                new BlockId(new UUID(1, 2), 3),
                new Landmark(MediaTime.ofMillis(6000), 0x11),
                new Landmark(MediaTime.ofMillis(8000), 0x22),
                true,
                List.of(125L, 0L)));
    assertThat(contents.entries())
        .extracting(SegmentFormatTest::fields)
        .containsExactly(List.of(0, 0, 540_000L, 6_000_000L, FrameRole.KEY, 0x11, 18));
    assertThat(written(contents.block(), 0, contents.entries()).array()).isEqualTo(golden());
  }

  @Test
  void everyFlippedBitAndEveryTruncationIsRefused() {
    for (int bit = 0; bit < 8 * golden().length; bit++) {
      byte[] flipped = golden();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      byte[] cut = Arrays.copyOf(golden(), bit / 8);
      assertThatThrownBy(() -> SegmentFormat.read(ByteBuffer.wrap(flipped)))
          .isInstanceOf(IOException.class);
      assertThatThrownBy(() -> SegmentFormat.read(ByteBuffer.wrap(cut)))
          .isInstanceOf(IOException.class);
    }
  }

  @Provide
  Arbitrary<Film> films() {
    return Film.any();
  }

  @Property(seed = "17", tries = 40)
  void readsWhatItWrites(@ForAll("films") Film film) throws IOException {
    BlockFrames footage = Take.WHOLE.stored(film).get(1).footage();
    List<List<Layering.Entry>> layers = Layering.split(film.tracks(), footage);
    Block block =
        new Block(
            new BlockId(new UUID(1, 2), 1),
            footage.start(),
            footage.end(),
            false,
            SegmentFormat.sizes(layers));
    for (int layer = 0; layer < layers.size(); layer++) {
      List<Layering.Entry> written = layers.get(layer);
      if (!written.isEmpty()) {
        SegmentFormat.Contents read = SegmentFormat.read(written(block, layer, written));
        assertThat(read.block()).isEqualTo(block);
        assertThat(read.entries().stream().map(SegmentFormatTest::fields))
            .isEqualTo(written.stream().map(SegmentFormatTest::fields).toList());
        assertThat(read.entries().stream().map(entry -> Film.id(entry.frame())))
            .isEqualTo(written.stream().map(entry -> Film.id(entry.frame())).toList());
      }
    }
  }

  public static byte[] golden() {
    return HexFormat.of().parseHex(VERSION_1);
  }

  private static List<Object> fields(Layering.Entry entry) {
    Frame frame = entry.frame();
    return List.of(
        entry.ordinal(),
        frame.track(),
        frame.ticks(),
        frame.time(),
        frame.role(),
        frame.fingerprint(),
        frame.length());
  }

  private static ByteBuffer written(Block block, int layer, List<Layering.Entry> entries)
      throws IOException {
    Path path = Files.createTempFile("lamina-test", ".seg");
    try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
      SegmentFormat.write(block, layer, entries, file);
      return ByteBuffer.wrap(Files.readAllBytes(path));
    } finally {
      Files.delete(path);
    }
  }
}
