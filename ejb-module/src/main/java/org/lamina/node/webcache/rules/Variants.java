package org.lamina.node.webcache.rules;

import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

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
    var text = new StringBuilder();
    for (String name : names) {
      text.append(name).append(request.has(name) ? ":" + normal(request, name) : "").append('\n');
    }
    return DigestUtils.sha256Hex(text.toString());
  }

  /** Case and spaces are known to mean nothing only in these two. */
  private static String normal(HeaderFields request, String name) {
    return name.equals("accept-encoding") || name.equals("accept-language")
        ? String.join(",", request.tokens(name))
        : request.joined(name);
  }
}
