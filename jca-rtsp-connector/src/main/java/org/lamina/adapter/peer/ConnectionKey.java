package org.lamina.adapter.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.lamina.adapter.rtsp.Headers;

/**
 * One connection's key, which only holders of the secret can work out, and what is signed with it.
 * Each signature covers its purpose, so none can stand for another.
 */
public final class ConnectionKey {
  static final String HEADER = "Lamina-Mac";

  private static final String ALGORITHM = "HmacSHA256";

  private final byte[] key;

  /**
   * @param fingerprint of the server's certificate, which ties the key to this TLS connection's
   *     ends
   */
  public ConnectionKey(
      String secret, PeerGreeting client, PeerGreeting server, String fingerprint) {
    key =
        mac(
            secret.getBytes(UTF_8),
            String.join(
                " ",
                "key",
                client.node(),
                client.nonce(),
                server.node(),
                server.nonce(),
                fingerprint));
  }

  public Headers onRequest(long sequence, PeerMethod kind, String body) {
    return new Headers().add(HEADER, sign("request " + sequence + " " + kind.name() + " " + body));
  }

  public Headers onAnswer(long sequence, int status, String body) {
    return new Headers().add(HEADER, sign("answer " + sequence + " " + status + " " + body));
  }

  /** Whether a message carries the signature that it should. Takes as long whatever is wrong. */
  public static boolean agree(Headers expected, Headers given) {
    return MessageDigest.isEqual(
        expected.first(HEADER).orElseThrow().getBytes(UTF_8),
        given.first(HEADER).orElse("").getBytes(UTF_8));
  }

  /** By which the client's RTSP sessions are known as its own, while the connection stands. */
  public String pass() {
    return sign("pass");
  }

  private String sign(String text) {
    return HexFormat.of().formatHex(mac(key, text));
  }

  private static byte[] mac(byte[] key, String text) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
      return mac.doFinal(text.getBytes(UTF_8));
    } catch (GeneralSecurityException everyRuntimeHasIt) {
      throw new IllegalStateException(everyRuntimeHasIt);
    }
  }
}
