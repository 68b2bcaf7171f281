package org.lamina.adapter.peer;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * What each side says first.
 *
 * @param node names the sender until it stops
 * @param nonce makes this connection's key differ from every other's
 */
public record PeerGreeting(String node, String nonce) {
  private static final String VERSION = "1";
  private static final Pattern TOKEN = Pattern.compile("[0-9a-f]{32}");
  private static final SecureRandom RANDOM = new SecureRandom();

  public static PeerGreeting from(String node) {
    return new PeerGreeting(node, token());
  }

  public static String token() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** A later release lists every version that it speaks, one to a line. */
  public static PeerGreeting parse(String body) {
    BodyFields fields = BodyFields.parse(body);
    if (!fields.all("version").contains(VERSION)) {
      throw new IllegalArgumentException(
          "this node speaks version " + VERSION + " of the peer protocol, and the other does not");
    }
    return new PeerGreeting(
        BodyFields.read(TOKEN, fields.one("node")).group(),
        BodyFields.read(TOKEN, fields.one("nonce")).group());
  }

  public String format() {
    return new BodyFields()
        .add("version", VERSION)
        .add("node", node)
        .add("nonce", nonce)
        .toString();
  }
}
