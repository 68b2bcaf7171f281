package org.lamina.rtsp.api;

import java.io.Serial;

/** A request that cannot be met, with the RTSP status that says so and the cause in words. */
public final class Refusal extends Exception {
  @Serial private static final long serialVersionUID = 1L;

  private final int status;
  private final String reason;

  public Refusal(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  public int status() {
    return status;
  }

  @Override
  public String getMessage() {
    return reason;
  }
}
