package org.lamina.lab.loops;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.lamina.adapter.udp.OffloadBatches;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.layering.Layering;
import org.lamina.media.segment.Segment;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.SlotGrid;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The work for one block of 2 Mbit/s video, which is in the processor's cache. */
@State(Scope.Thread)
public class LoopsBenchmark {
  private static final int PICTURES = 60;
  private static final int PACKETS = 6;
  private static final int PACKET = 1400;
  private static final int PICTURE = PACKETS * (Frame.FRAMING + PACKET);

  static final double GIGABITS = PICTURES * PACKETS * PACKET * 8 / 1e9;

  private final ByteBuffer file;
  private final List<Layering.Entry> entries;
  private final ByteBuffer out = ByteBuffer.allocateDirect(PICTURE);
  private final ByteBuf framed = Unpooled.wrappedBuffer(out);

  public LoopsBenchmark() {
    ByteBuffer packets = ByteBuffer.allocate(PICTURE);
    for (int at = 0; at < PICTURE; at += Frame.FRAMING + PACKET) {
      packets
          .put(at, (byte) '$')
          .putShort(at + 2, (short) PACKET)
          .put(at + Frame.FRAMING, (byte) 0x80);
    }
    List<Layering.Entry> pictures =
        IntStream.range(0, PICTURES)
            .mapToObj(
                i ->
                    new Layering.Entry(
                        i, new Frame(0, i, i, FrameRole.REFERENCE, 0, packets, 0, PICTURE)))
            .toList();
    var block =
        new Block(
            new BlockId(new UUID(0, 0), 0),
            Landmark.START,
            Landmark.at(SlotGrid.STEP),
            false,
            SegmentFormat.sizes(List.of(pictures)));
    try (FileChannel written =
        FileChannel.open(
            Files.createTempFile("lamina-bench", ".seg"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      SegmentFormat.write(block, 0, pictures, written);
      file = written.map(FileChannel.MapMode.READ_ONLY, 0, written.size());
      entries = Segment.parse(file).entries();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Once for all who play the block while it is mapped. */
  @Benchmark
  public Segment checkAndIndex() throws IOException {
    return Segment.parse(file);
  }

  @Benchmark
  public int copyAndNumber() {
    int sequence = 0;
    for (Layering.Entry entry : entries) {
      sequence += entry.frame().copyTo(out, 0, 0, sequence, sequence, 1);
    }
    return sequence;
  }

  @Benchmark
  public void copyNumberAndJoinDatagrams(Blackhole socket) {
    for (Layering.Entry entry : entries) {
      entry.frame().copyTo(out, 0, 0, 0, 0, 1);
      socket.consume(OffloadBatches.join(framed.setIndex(0, PICTURE)));
    }
  }
}
