package org.lamina.adapter.delivery.rtsp.session;

import io.netty.channel.Channel;
import io.netty.util.AttributeKey;

/** When a connection asked for the title of its next viewing, as a {@link System#nanoTime}. */
final class FirstRequest {
  private static final AttributeKey<Long> AT = AttributeKey.valueOf(FirstRequest.class, "at");

  private FirstRequest() {}

  /** Only the latest DESCRIBE counts: before it, the viewer may have been typing a password. */
  static void describe(Channel connection) {
    connection.attr(AT).set(System.nanoTime());
  }

  /** For a SETUP with no session, which may come without a DESCRIBE. */
  static void setUp(Channel connection) {
    connection.attr(AT).setIfAbsent(System.nanoTime());
  }

  static long take(Channel connection) {
    Long at = connection.attr(AT).getAndSet(null);
    return at == null ? System.nanoTime() : at;
  }
}
