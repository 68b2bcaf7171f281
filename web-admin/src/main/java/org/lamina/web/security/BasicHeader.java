package org.lamina.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Authorization header of RFC 7617, in UTF-8. */
final class BasicHeader {
  static final String CHALLENGE = "Basic realm=\"Lamina\", charset=\"UTF-8\"";

  private static final String SCHEME = "Basic ";

  private BasicHeader() {}

  static Optional<UsernamePasswordCredential> parse(@Nullable String header) {
    if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return Optional.empty();
    }
    try {
      byte[] decoded = Base64.getDecoder().decode(header.substring(SCHEME.length()).strip());
      String[] parts = new String(decoded, UTF_8).split(":", 2);
      return parts.length < 2
          ? Optional.empty()
          : Optional.of(new UsernamePasswordCredential(parts[0], parts[1]));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
