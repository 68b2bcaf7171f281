package org.lamina.adapter.udp;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OffloadBatchesTest {
  /** A packet is its channel and its size; a run is its bytes. */
  @ParameterizedTest
  @CsvSource({
    "0:1400 0:1400 0:300 0:1400, 3100 1400",
    "0:20 0:1400 0:1400, 20 2800",
    "0:1400 1:300 0:1400, 1400 300 1400",
    "1:300 1:290 1:290, 590 290",
    "0:40000 0:40000, 40000 40000"
  })
  void joinsWhatTheKernelCanCutAgain(String packets, String runs) {
    assertThat(join(List.of(packets.split(" ", 0)))).isEqualTo(runs);
  }

  @Test
  void aRunHasAtMost64Packets() {
    assertThat(join(Collections.nCopies(70, "0:100"))).isEqualTo("6400 600");
  }

  private static String join(List<String> packets) {
    ByteBuf framed = PooledByteBufAllocator.DEFAULT.directBuffer();
    ByteBuf expected = Unpooled.buffer();
    Random random = new Random(1);
    for (String packet : packets) {
      byte[] bytes = new byte[Integer.parseInt(packet.substring(2))];
      random.nextBytes(bytes);
      framed
          .writeByte('$')
          .writeByte(packet.charAt(0) - '0')
          .writeShort(bytes.length)
          .writeBytes(bytes);
      expected.writeBytes(bytes);
    }
    List<ByteBuf> runs = new ArrayList<>();
    while (framed.isReadable()) {
      runs.add(framed.slice(framed.readerIndex() + 4, OffloadBatches.join(framed)));
    }
    runs.forEach(run -> assertThat(run).isEqualTo(expected.readSlice(run.readableBytes())));
    String sizes =
        runs.stream().map(run -> "" + run.readableBytes()).collect(Collectors.joining(" "));
    framed.release();
    return sizes;
  }
}
