package org.lamina.media;

import java.io.Serial;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request that cannot be met: its kind, which each protocol has a status for, and its cause. */
public final class Refusal extends Exception {
  @Serial private static final long serialVersionUID = 1L;

  /** Why a request cannot be met. */
  public enum Kind {
    BAD_REQUEST,
    BAD_PARAMETER,
    TOO_LARGE,
    ADDRESS_TOO_LONG,
    LOGIN_NEEDED,
    FORBIDDEN,
    NOT_FOUND,
    /** The title was there, and has been removed or replaced since. */
    GONE,
    /** The title exists, in a format that cannot be played. */
    UNPLAYABLE,
    /** The title has no footage at the position that was asked for. */
    OUT_OF_RANGE,
    /** A link's budget or an origin's session cap has no room for the request. */
    NO_CAPACITY,
    UNKNOWN_VIEWING,
    /** The viewing or the connection does not take this request at present. */
    WRONG_STATE,
    /** The request must name one track of the viewing's own title. */
    TRACK_NEEDED,
    /** The viewer accepts none of the media types in which the answer can be given. */
    NOT_ACCEPTABLE,
    UNSUPPORTED_TRANSPORT,
    UNSUPPORTED_OPTION,
    UNSUPPORTED_VERSION,
    NOT_IMPLEMENTED,
    INTERNAL_ERROR,
    /** This node or the source cannot serve now, and may later. */
    UNAVAILABLE,
    /** The source could not be reached, broke off, or gave an answer that cannot be used. */
    SOURCE_FAILED,
    SOURCE_TIMED_OUT;

    /** Whether the refusal says nothing of the title or the viewer, since nobody could answer. */
    public boolean isOutage() {
      return this == UNAVAILABLE || this == SOURCE_FAILED || this == SOURCE_TIMED_OUT;
    }
  }

  private final Kind kind;
  private final String reason;
  private final @Nullable String challenge;

  public Refusal(Kind kind, String reason) {
    this(kind, reason, null);
  }

  private Refusal(Kind kind, String reason, @Nullable String challenge) {
    super(reason, null, false, false);
    this.kind = kind;
    this.reason = reason;
    this.challenge = challenge;
  }

  /** A refusal of the kind {@link Kind#SOURCE_FAILED}. */
  public static Refusal sourceFailed(String reason) {
    return new Refusal(Kind.SOURCE_FAILED, reason);
  }

  /** Asks for a login, with the value of a WWW-Authenticate header. */
  public static Refusal challenge(String reason, String challenge) {
    return new Refusal(Kind.LOGIN_NEEDED, reason, challenge);
  }

  /** How the viewer can log in, if that would help. */
  public Optional<String> howToLogIn() {
    return Optional.ofNullable(challenge);
  }

  public Kind kind() {
    return kind;
  }

  /** Whether this is of any of the kinds. */
  public boolean is(Kind... kinds) {
    return List.of(kinds).contains(kind);
  }

  @Override
  public String getMessage() {
    return reason;
  }
}
