package org.lamina.node.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * A viewer's answer to a Digest challenge (RFC 2617). MD5 is the one hash that all players have.
 */
final class DigestAnswer {
  /** Part of every stored hash. */
  static final String REALM = "Lamina viewers";

  private static final String SCHEME = "Digest ";
  private static final Pattern PARAMETER =
      Pattern.compile(
          "\\G[\\s,]*+([\\w*-]++)\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\\s,]*+))");

  private final Map<String, String> parameters = new HashMap<>();

  private DigestAnswer(String header) {
    Matcher next = PARAMETER.matcher(header.substring(SCHEME.length()));
    while (next.find()) {
      parameters.put(
          next.group(1).toLowerCase(Locale.ROOT),
          next.group(2) == null ? next.group(3) : next.group(2).replaceAll("\\\\(.)", "$1"));
    }
  }

  static Optional<DigestAnswer> parse(@Nullable String authorization) {
    return Optional.ofNullable(authorization)
        .filter(header -> header.regionMatches(true, 0, SCHEME, 0, SCHEME.length()))
        .map(DigestAnswer::new);
  }

  /** What is stored of a password. */
  static String digestOf(String account, String password) {
    return md5(account, REALM, password);
  }

  String account() {
    return get("username");
  }

  String nonce() {
    return get("nonce");
  }

  String uri() {
    return get("uri");
  }

  boolean proves(String digest, String method) {
    String request = md5(method, uri());
    String right =
        get("qop").isEmpty()
            ? md5(digest, nonce(), request)
            : md5(digest, nonce(), get("nc"), get("cnonce"), get("qop"), request);
    return MessageDigest.isEqual(
        right.getBytes(UTF_8), get("response").toLowerCase(Locale.ROOT).getBytes(UTF_8));
  }

  private String get(String name) {
    return parameters.getOrDefault(name, "");
  }

  static String md5(String... parts) {
    return DigestUtils.md5Hex(String.join(":", parts));
  }
}
