package org.lamina.node.access;

import java.net.InetAddress;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.Refusal;
import org.lamina.node.access.RuleSnapshot.Guard;
import org.lamina.node.planner.peer.PeerState;

/**
 * The one place that decides who may have an origin's titles and web objects: it refuses unless
 * something allows. It works from memory alone.
 */
final class AccessPolicy {
  private final Nonces nonces;
  private final AccessRefusals refusals;
  private final Predicate<InetAddress> ownMachine;
  private final Guesses guesses = new Guesses();

  AccessPolicy(Nonces nonces, AccessRefusals refusals, Predicate<InetAddress> ownMachine) {
    this.nonces = nonces;
    this.refusals = refusals;
    this.ownMachine = ownMachine;
  }

  /** Returns the viewer if the request is let in, with the credential that it took. */
  Viewer admit(RuleSnapshot register, AccessRequest attempt, Instant now) throws Refusal {
    Viewer viewer = attempt.viewer();
    if (needsNoCredential(register, attempt.origin(), viewer, attempt.forwarded())) {
      return viewer;
    }
    Guard guard = register.guardOf(attempt.origin());
    String signature = attempt.proof().signature();
    if (signature != null) {
      checkSignature(guard, attempt, signature, now);
      return viewer.admittedBy(null, fingerprint(guard.signingKey()));
    }
    if (guard.rules().accounts().isEmpty()) {
      throw forbidden(attempt, null, whyNot(register, attempt));
    }
    String account = logIn(register, attempt, now);
    if (!guard.rules().accounts().contains(account)) {
      throw forbidden(attempt, account, "this account may not watch this origin");
    }
    return viewer.admittedBy(account, fingerprint(register.digests().get(account)));
  }

  /** The members of a group are one node, and apply the same rules to their viewers. */
  static boolean admitsPeer(RuleSnapshot register, String origin, String peer) {
    return PeerState.isMember(peer)
        || register.open().contains(origin)
        || register.guardOf(origin).rules().peers().contains(peer);
  }

  /**
   * Why a viewer that {@link #admit} has returned must stop; empty if it may go on. A signed
   * address's expiry limits only when a viewing may start.
   */
  Optional<String> withdrawal(
      RuleSnapshot register, String origin, Viewer viewer, boolean forwarded) {
    if (needsNoCredential(register, origin, viewer, forwarded)) {
      return Optional.empty();
    }
    Guard guard = register.guardOf(origin);
    String account = viewer.account();
    String secret = account == null ? guard.signingKey() : register.digests().get(account);
    boolean intact = secret != null && fingerprint(secret).equals(viewer.credential());
    if (account != null && !intact) {
      return Optional.of("its account was removed or given another password");
    }
    return intact && (account == null || guard.rules().accounts().contains(account))
        ? Optional.empty()
        : Optional.of("the access rule that let it in was withdrawn");
  }

  private boolean needsNoCredential(
      RuleSnapshot register, String origin, Viewer viewer, boolean forwarded) {
    String peer = viewer.peer();
    if (register.open().contains(origin) || (peer != null && admitsPeer(register, origin, peer))) {
      return true;
    }
    Guard guard = register.guardOf(origin);
    InetAddress address = viewer.address().getAddress();
    // Anyone on the network can listen to a multicast group.
    return !address.isMulticastAddress()
        && (guard.hasNetworkOf(address)
            || (guard.rules().thisMachine() && !forwarded && ownMachine.test(address)));
  }

  private static String whyNot(RuleSnapshot register, AccessRequest attempt) {
    String peer = attempt.viewer().peer();
    if (peer != null) {
      return "this origin's rules do not name the peer "
          + peer
          + ". An administrator can add it on the console's Access page";
    }
    if (register.guardOf(attempt.origin()).rules().signedAddresses()) {
      return "this origin needs a signed address";
    }
    return "this origin may not be watched from "
        + attempt.host()
        + (attempt.forwarded() ? " through a proxy" : "")
        + ". An administrator can allow that on the console's Access page"
        + (register.guarded().containsKey(attempt.origin())
            ? ""
            : ", or with: lamina run --allow ORIGIN=" + attempt.host());
  }

  /** Changes with a secret, and is of no use in its place. */
  private static String fingerprint(@Nullable String secret) {
    return DigestAnswer.md5("fingerprint", String.valueOf(secret));
  }

  private void checkSignature(Guard guard, AccessRequest attempt, String signature, Instant now)
      throws Refusal {
    Instant expiry =
        Optional.ofNullable(guard.signingKey())
            .flatMap(
                key ->
                    Signature.expiry(signature, key, attempt.origin(), attempt.path())
                        .or(
                            () ->
                                Signature.expiry(
                                    signature, key, attempt.origin(), attempt.pathAsSent())))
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

  private String logIn(RuleSnapshot register, AccessRequest attempt, Instant now) throws Refusal {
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
  private String challenge(AccessRequest attempt, Instant now, boolean stale) {
    return "Digest realm=\"%s\", nonce=\"%s\"%s%s"
        .formatted(
            DigestAnswer.REALM,
            nonces.issue(attempt.channel(), now),
            attempt.web() ? ", qop=\"auth\", algorithm=MD5, charset=UTF-8" : "",
            stale ? ", stale=true" : "");
  }

  private Refusal forbidden(AccessRequest attempt, @Nullable String account, String cause) {
    refusals.refused(attempt, account, cause);
    return new Refusal(Refusal.Kind.FORBIDDEN, cause);
  }
}
