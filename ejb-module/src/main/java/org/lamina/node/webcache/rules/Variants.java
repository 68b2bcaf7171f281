package org.lamina.node.webcache.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** Tells apart the responses that one address gives to different requests (RFC 9111, 4.1). */
public final class Variants {
  private Variants() {}

  /**
   * Equal for two requests if they agree in the fields that a response's Vary names. A digest,
   * since those fields may hold a viewer's token.
   */
  public static String of(HeaderFields request, ResponseHead response) {
    List<String> names = response.fields().tokens("Vary");
    if (names.isEmpty()) {
      return "";
    }
    MessageDigest digest = newDigest();
    for (String name : names) {
      String value = request.has(name) ? ":" + normal(request, name) : "";
      digest.update((name + value + "\n").getBytes(UTF_8));
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Case and spaces are known to mean nothing only in these two. */
  private static String normal(HeaderFields request, String name) {
    return name.equals("accept-encoding") || name.equals("accept-language")
        ? String.join(",", request.tokens(name))
        : request.joined(name);
  }
}
