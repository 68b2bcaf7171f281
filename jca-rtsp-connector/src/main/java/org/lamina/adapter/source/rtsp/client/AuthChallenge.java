package org.lamina.adapter.source.rtsp.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.adapter.api.Upstream;

/** One way of authenticating that a WWW-Authenticate header offers (RFC 7616, RFC 7617). */
record AuthChallenge(String scheme, Map<String, String> parameters) {
  private static final Pattern PART =
      Pattern.compile("([\\w-]++)(?:\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\\s,]*+)))?");

  /** The strongest that Lamina can answer, of all that the headers offer. */
  static Optional<AuthChallenge> strongest(List<String> headers) {
    return headers.stream()
        .flatMap(header -> parse(header).stream())
        .filter(challenge -> challenge.strength() > 0)
        .max(Comparator.comparingInt(AuthChallenge::strength));
  }

  private static List<AuthChallenge> parse(String header) {
    List<AuthChallenge> challenges = new ArrayList<>();
    Matcher part = PART.matcher(header);
    while (part.find()) {
      String name = part.group(1).toLowerCase(Locale.ROOT);
      String value =
          part.group(2) != null ? part.group(2).replaceAll("\\\\(.)", "$1") : part.group(3);
      if (value == null) {
        challenges.add(new AuthChallenge(name, new HashMap<>()));
      } else if (!challenges.isEmpty()) {
        challenges.get(challenges.size() - 1).parameters.put(name, value);
      }
    }
    return challenges;
  }

  private int strength() {
    if (scheme.equals("basic")) {
      return 1;
    }
    if (!scheme.equals("digest")) {
      return 0;
    }
    return switch (hashName()) {
      case "MD5" -> 2;
      case "SHA-256" -> 3;
      default -> 0;
    };
  }

  /**
   * The value of an Authorization header.
   *
   * @param count how many requests have been signed with this challenge, this one included
   */
  String answer(
      Upstream.Credentials credentials, String method, String url, int count, String clientNonce) {
    if (scheme.equals("basic")) {
      String pair = credentials.username() + ":" + credentials.password();
      return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }
    String realm = parameters.getOrDefault("realm", "");
    String nonce = parameters.getOrDefault("nonce", "");
    String secret = hash(credentials.username(), realm, credentials.password());
    if (algorithm().endsWith("-SESS")) {
      secret = hash(secret, nonce, clientNonce);
    }
    boolean qop = List.of(parameters.getOrDefault("qop", "").split("[\\s,]+", 0)).contains("auth");
    String nc = String.format("%08x", count);
    String response =
        qop
            ? hash(secret, nonce, nc, clientNonce, "auth", hash(method, url))
            : hash(secret, nonce, hash(method, url));
    return "Digest username="
        + quoted(credentials.username())
        + ", realm="
        + quoted(realm)
        + ", nonce="
        + quoted(nonce)
        + ", uri="
        + quoted(url)
        + ", response="
        + quoted(response)
        + (parameters.containsKey("algorithm") ? ", algorithm=" + parameters.get("algorithm") : "")
        + (parameters.containsKey("opaque") ? ", opaque=" + quoted(parameters.get("opaque")) : "")
        + (qop ? ", qop=auth, nc=" + nc + ", cnonce=" + quoted(clientNonce) : "");
  }

  private String algorithm() {
    return parameters.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
  }

  private String hashName() {
    return algorithm().replace("-SESS", "");
  }

  private String hash(String... parts) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance(hashName())
                  .digest(String.join(":", parts).getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("every Java runtime has " + hashName(), impossible);
    }
  }

  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
