package org.lamina.adapter.source.file;

import java.io.IOException;
import java.io.Serial;
import org.lamina.media.Refusal;

/** Carries a refusal through the parsers, which throw nothing but {@link IOException}. */
public final class RefusedRead extends IOException {
  @Serial private static final long serialVersionUID = 1L;

  private final Refusal refusal;
  private final boolean change;

  public RefusedRead(Refusal.Kind kind, String cause) {
    this(new Refusal(kind, cause), false);
  }

  private RefusedRead(Refusal refusal, boolean change) {
    super(refusal.getMessage());
    this.refusal = refusal;
    this.change = change;
  }

  /** The origin has another version of the file now. */
  public static RefusedRead changed() {
    return new RefusedRead(new Refusal(Refusal.Kind.GONE, "the file has been replaced"), true);
  }

  public Refusal refusal() {
    return refusal;
  }

  public boolean isChange() {
    return change;
  }
}
