package org.lamina.adapter.source.file;

import java.io.IOException;
import java.io.Serial;
import org.lamina.media.Refusal;

/** Carries a refusal through the parsers, which throw nothing but {@link IOException}. */
public final class RefusedRead extends IOException {
  @Serial private static final long serialVersionUID = 1L;

  private enum Cause {
    CHANGE,
    DENIAL,
    OTHER
  }

  private final Refusal refusal;
  private final Cause kind;

  public RefusedRead(Refusal.Kind kind, String reason) {
    this(new Refusal(kind, reason), Cause.OTHER);
  }

  private RefusedRead(Refusal refusal, Cause kind) {
    super(refusal.getMessage());
    this.refusal = refusal;
    this.kind = kind;
  }

  /** The origin has another version of the file now. */
  public static RefusedRead changed() {
    return new RefusedRead(
        new Refusal(Refusal.Kind.GONE, "the file has been replaced"), Cause.CHANGE);
  }

  /** The origin works, and does not give the file for a reason that is not the viewer's. */
  public static RefusedRead denied(String reason) {
    return new RefusedRead(Refusal.sourceFailed(reason), Cause.DENIAL);
  }

  public Refusal refusal() {
    return refusal;
  }

  public boolean isChange() {
    return kind == Cause.CHANGE;
  }

  public boolean isDenial() {
    return kind == Cause.DENIAL;
  }
}
