package org.lamina.lab.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeframerTest implements Deframer.Listener {
  private final List<String> seen = new ArrayList<>();
  private final Deframer deframer = new Deframer(this);
  private final ByteBuffer shared = ByteBuffer.allocate(8192);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 50, 3000, 5000})
  void findsTheSameMessagesHoweverReadsFall(int readSize) throws IOException {
    String large = "x".repeat(4096);
    String stream =
        "$\0\0\3abcRTSP/1.0 200 OK\r\ncontent-LENGTH: 2\r\n\r\n$$"
            + "$\3\20\0"
            + large
            + "RTSP/1.0 454 Gone\r\n\r\n";
    for (int at = 0; at < stream.length(); at += readSize) {
      feed(stream.substring(at, Math.min(stream.length(), at + readSize)));
      Arrays.fill(shared.array(), (byte) '?');
    }
    assertThat(seen).containsExactly("0 abc", "true $$", "3 " + large, "false ");
  }

  @Test
  void refusesAStreamThatLostItsFraming() {
    assertThatThrownBy(() -> feed("$\0\0\1abcdef")).hasMessageContaining("neither");
  }

  @Test
  void reportsTheEndOfTheStream() throws IOException {
    assertThat(feed("")).isFalse();
  }

  private boolean feed(String text) throws IOException {
    return deframer.read(
        Channels.newChannel(new ByteArrayInputStream(text.getBytes(ISO_8859_1))), shared);
  }

  @Override
  public void packet(int channel, ByteBuffer buffer, int offset, int length) {
    seen.add(channel + " " + ISO_8859_1.decode(buffer.slice(offset, length)));
  }

  @Override
  public void answer(Answer answer) {
    seen.add(answer.ok() + " " + answer.body());
  }
}
