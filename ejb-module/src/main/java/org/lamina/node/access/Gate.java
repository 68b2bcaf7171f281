package org.lamina.node.access;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.node.access.Register.Guard;
import org.lamina.rtsp.api.Refusal;

/** Applies an origin's rules to a request, from memory alone. */
final class Gate {
  private final Nonces nonces;
  private final Refusals refusals;
  private final Guesses guesses = new Guesses();

  Gate(Nonces nonces, Refusals refusals) {
    this.nonces = nonces;
    this.refusals = refusals;
  }

  /** Returns if the request is let in, with the account if it was by one. */
  Optional<String> admit(Register register, Attempt attempt, Instant now) throws Refusal {
    Guard guard = register.guarded().get(attempt.origin());
    if (guard == null || guard.hasNetworkOf(attempt.from().getAddress())) {
      return Optional.empty();
    }
    String signature = attempt.proof().signature();
    if (signature != null) {
      checkSignature(guard, attempt, signature, now);
      return Optional.empty();
    }
    if (guard.rules().accounts().isEmpty()) {
      throw forbidden(
          attempt,
          null,
          guard.rules().signedAddresses()
              ? "this origin needs a signed address"
              : "this origin may not be watched from " + attempt.host());
    }
    String account = logIn(register, attempt, now);
    if (!guard.rules().accounts().contains(account)) {
      throw forbidden(attempt, account, "this account may not watch this origin");
    }
    return Optional.of(account);
  }

  private void checkSignature(Guard guard, Attempt attempt, String signature, Instant now)
      throws Refusal {
    Instant expiry =
        Optional.ofNullable(guard.signingKey())
            .flatMap(key -> Signature.expiry(signature, key, attempt.origin(), attempt.path()))
            .orElseThrow(
                () ->
                    forbidden(
                        attempt,
                        null,
                        "the signed address is for something else, has been altered, or has been"
                            + " withdrawn"));
    if (!now.isBefore(expiry)) {
      throw forbidden(attempt, null, "the signed address expired at " + expiry);
    }
  }

  private String logIn(Register register, Attempt attempt, Instant now) throws Refusal {
    DigestAnswer answer = DigestAnswer.parse(attempt.proof().authorization()).orElse(null);
    // RTSP players disagree on the uri of a SETUP; there, the connection ties the answer down.
    if (answer == null
        || !nonces.holds(answer.nonce(), attempt.channel(), now)
        || (attempt.web() && !answer.uri().equals(attempt.proof().url()))) {
      refusals.challenged(attempt, now);
      boolean stale = answer != null && !nonces.holds(answer.nonce(), attempt.channel(), now);
      throw Refusal.challenge(
          "this origin needs a viewer account's name and password", challenge(attempt, now, stale));
    }
    refusals.answered(attempt);
    String account = answer.account();
    String digest = register.digests().getOrDefault(account, "");
    Guesses.Outcome outcome =
        guesses.check(
            attempt.from().getAddress(),
            account,
            now,
            () -> answer.proves(digest, attempt.proof().method()) && !digest.isEmpty());
    if (outcome == Guesses.Outcome.NOT_TRIED) {
      throw forbidden(
          attempt,
          account,
          "too many wrong passwords; try again in " + Guesses.WINDOW.toMinutes() + " minutes");
    }
    if (outcome == Guesses.Outcome.WRONG) {
      String cause = "the account's name or password is wrong";
      refusals.refused(attempt, account, cause);
      throw Refusal.challenge(cause, challenge(attempt, now, false));
    }
    return account;
  }

  /** RTSP has the Digest of RFC 2069, without qop. */
  private String challenge(Attempt attempt, Instant now, boolean stale) {
    return "Digest realm=\"%s\", nonce=\"%s\"%s%s"
        .formatted(
            DigestAnswer.REALM,
            nonces.issue(attempt.channel(), now),
            attempt.web() ? ", qop=\"auth\", algorithm=MD5, charset=UTF-8" : "",
            stale ? ", stale=true" : "");
  }

  private Refusal forbidden(Attempt attempt, @Nullable String account, String cause) {
    refusals.refused(attempt, account, cause);
    return new Refusal(403, cause);
  }
}
