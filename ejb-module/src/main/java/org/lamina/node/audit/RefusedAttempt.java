package org.lamina.node.audit;

import org.jspecify.annotations.Nullable;
import org.lamina.media.title.QuerySecrets;

/** What was refused to whom. Its texts are cut short, since a stranger chooses them. */
public record RefusedAttempt(
    String kind, @Nullable String user, String address, String target, String cause) {
  private static final String SEVERAL = "(several)";
  private static final String TOO_MANY = "too many different attempts to list each";

  public RefusedAttempt {
    user = user == null ? null : cut(user, 128);
    address = cut(address, 64);
    target = cut(QuerySecrets.mask(target), 512);
    cause = cut(cause, 256);
  }

  /** Stands for all attempts of this kind from this address. */
  RefusedAttempt anyFromItsAddress() {
    return new RefusedAttempt(kind, null, address, SEVERAL, TOO_MANY);
  }

  /** Stands for all attempts of this kind, from any address. */
  RefusedAttempt anyOfItsKind() {
    return new RefusedAttempt(kind, null, SEVERAL, SEVERAL, TOO_MANY);
  }

  private static String cut(String text, int limit) {
    return text.codePointCount(0, text.length()) <= limit
        ? text
        : text.substring(0, text.offsetByCodePoints(0, limit - 1)) + "…";
  }
}
