package org.lamina.rtsp.api;

import java.io.Serial;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request that cannot be met, with the RTSP status that says so and the cause in words. */
public final class Refusal extends Exception {
  @Serial private static final long serialVersionUID = 1L;

  private final int status;
  private final String reason;
  private final @Nullable String challenge;

  public Refusal(int status, String reason) {
    this(status, reason, null);
  }

  private Refusal(int status, String reason, @Nullable String challenge) {
    super(reason, null, false, false);
    this.status = status;
    this.reason = reason;
    this.challenge = challenge;
  }

  /** A 401, with the value of its WWW-Authenticate header. */
  public static Refusal challenge(String reason, String challenge) {
    return new Refusal(401, reason, challenge);
  }

  /** How the viewer can log in, if that would help. */
  public Optional<String> howToLogIn() {
    return Optional.ofNullable(challenge);
  }

  public int status() {
    return status;
  }

  @Override
  public String getMessage() {
    return reason;
  }
}
