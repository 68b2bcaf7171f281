package org.lamina.adapter.delivery.rtsp.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class TunnelsTest {
  private static final String HEAD = " /a HTTP/1.0\r\nx-sessioncookie: c\r\n\r\n";

  private final Tunnels tunnels = new Tunnels();

  @Test
  void whatIsNoTunnelPassesUntouched() {
    for (String text : List.of("GET_PARAMETER * RTSP/1.0\r\n", "GET / HTTP/1.1\r\n\r\n")) {
      EmbeddedChannel channel = connection("127.0.0.1");
      write(channel, text.substring(0, 2), text.substring(2));
      assertThat(text(channel.readInbound())).isEqualTo(text);
    }
  }

  @Test
  void requestsComeThroughHoweverTheirBase64IsCut() {
    EmbeddedChannel get = connection("127.0.0.1");
    write(get, "GET" + HEAD);
    assertThat(text(get.readOutbound())).startsWith("HTTP/1.0 200");
    EmbeddedChannel post = connection("127.0.0.1");
    write(post, "POST" + HEAD + "YQ", "==\r\nYmM=");
    assertThat(text(get.readInbound())).isEqualTo("abc");
    write(post, "????");
    assertThat(text(post.readOutbound())).contains("400", "not Base64");
    assertThat(get.isActive()).isTrue();
  }

  @Test
  void aCookieIsOfNoUseFromAnotherAddress() {
    write(connection("127.0.0.1"), "GET" + HEAD);
    EmbeddedChannel post = connection("127.0.0.2");
    write(post, "POST" + HEAD);
    assertThat(text(post.readOutbound())).startsWith("HTTP/1.0 404");
    assertThat(post.isActive()).isFalse();
  }

  private EmbeddedChannel connection(String from) {
    return new EmbeddedChannel(tunnels.decoder()) {
      @Override
      protected SocketAddress localAddress0() {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), 8554);
      }

      @Override
      protected SocketAddress remoteAddress0() {
        return new InetSocketAddress(from, 50_000);
      }
    };
  }

  private static void write(EmbeddedChannel channel, String... parts) {
    for (String part : parts) {
      channel.writeInbound(Unpooled.copiedBuffer(part, UTF_8));
    }
  }

  private static String text(ByteBuf bytes) {
    return bytes.toString(UTF_8);
  }
}
