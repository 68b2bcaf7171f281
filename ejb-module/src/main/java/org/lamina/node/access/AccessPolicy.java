package org.lamina.node.access;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;
import org.lamina.node.access.RuleSnapshot.Guard;
import org.lamina.node.planner.link.PeerState;

/**
 * The one place that decides who may have an origin's titles and web objects: it refuses unless
 * something allows. It works from memory alone.
 */
final class AccessPolicy {
  private static final Duration PREVIEW = Duration.ofHours(12);

  private final Nonces nonces;
  private final String previewKey;
  private final AccessRefusals refusals;
  private final Predicate<InetAddress> ownMachine;
  private final Guesses guesses = new Guesses();

  AccessPolicy(
      Nonces nonces,
      String previewKey,
      AccessRefusals refusals,
      Predicate<InetAddress> ownMachine) {
    this.previewKey = previewKey;
    this.nonces = nonces;
    this.refusals = refusals;
    this.ownMachine = ownMachine;
  }

  /** Returns the viewer if the request is let in, with the credential that it took. */
  Viewer admit(RuleSnapshot snapshot, AccessRequest request, Instant now) throws Refusal {
    Viewer viewer = request.viewer();
    if (needsNoCredential(snapshot, request.origin(), viewer, request.forwarded())) {
      return viewer;
    }
    Guard guard = snapshot.guardOf(request.origin());
    String signature = request.proof().signature();
    if (signature != null && guard.rules().thisMachine() && isPreview(request, signature, now)) {
      return viewer.admittedBy(null, fingerprint(previewKey));
    }
    if (signature != null) {
      checkSignature(guard, request, signature, now);
      return viewer.admittedBy(null, fingerprint(guard.signingKey()));
    }
    if (guard.rules().accounts().isEmpty()) {
      throw forbidden(request, null, whyNot(snapshot, request));
    }
    String account = logIn(snapshot, request, now);
    if (!guard.rules().accounts().contains(account)) {
      throw forbidden(request, account, "this account may not watch this origin");
    }
    return viewer.admittedBy(account, fingerprint(snapshot.digests().get(account)));
  }

  /**
   * A signature with which one address may watch one title as the node's own machine may. Empty if
   * it needs none, or if the rules do not admit that machine.
   */
  Optional<String> preview(RuleSnapshot snapshot, TitleName title, Viewer viewer, Instant now) {
    String origin = title.origin();
    return !snapshot.guardOf(origin).rules().thisMachine()
            || needsNoCredential(snapshot, origin, viewer, viewer.way() == Viewer.Way.FORWARDED)
        ? Optional.empty()
        : Optional.of(
            Signature.of(previewKeyOf(viewer), origin, title.path(), null, now.plus(PREVIEW)));
  }

  private boolean isPreview(AccessRequest request, String signature, Instant now) {
    return Signature.expiry(
            signature, previewKeyOf(request.viewer()), request.origin(), request.path())
        .filter(now::isBefore)
        .isPresent();
  }

  private String previewKeyOf(Viewer viewer) {
    return previewKey + viewer.address().getAddress().getHostAddress();
  }

  /** The members of a group are one node, and apply the same rules to their viewers. */
  static boolean admitsPeer(RuleSnapshot snapshot, String origin, String peer) {
    return PeerState.isMember(peer)
        || snapshot.open().contains(origin)
        || snapshot.guardOf(origin).rules().peers().contains(peer);
  }

  /**
   * Why a viewer that {@link #admit} has returned must stop; empty if it may go on. A signed
   * address's expiry limits only when a viewing may start.
   */
  Optional<String> withdrawal(
      RuleSnapshot snapshot, String origin, Viewer viewer, boolean forwarded) {
    if (needsNoCredential(snapshot, origin, viewer, forwarded)) {
      return Optional.empty();
    }
    Guard guard = snapshot.guardOf(origin);
    if (guard.rules().thisMachine() && fingerprint(previewKey).equals(viewer.credential())) {
      return Optional.empty();
    }
    String account = viewer.account();
    String secret = account == null ? guard.signingKey() : snapshot.digests().get(account);
    boolean intact = secret != null && fingerprint(secret).equals(viewer.credential());
    if (account != null && !intact) {
      return Optional.of("its account was removed or given another password");
    }
    return intact && (account == null || guard.rules().accounts().contains(account))
        ? Optional.empty()
        : Optional.of("the access rule that let it in was withdrawn");
  }

  private boolean needsNoCredential(
      RuleSnapshot snapshot, String origin, Viewer viewer, boolean forwarded) {
    String peer = viewer.peer();
    if (snapshot.open().contains(origin) || (peer != null && admitsPeer(snapshot, origin, peer))) {
      return true;
    }
    Guard guard = snapshot.guardOf(origin);
    InetAddress address = viewer.address().getAddress();
    // Anyone on the network can listen to a multicast group.
    return !address.isMulticastAddress()
        && (guard.networks().match(address).isPresent()
            || (guard.rules().thisMachine() && !forwarded && ownMachine.test(address)));
  }

  private static String whyNot(RuleSnapshot snapshot, AccessRequest request) {
    String peer = request.viewer().peer();
    if (peer != null) {
      return "this origin's rules do not name the peer "
          + peer
          + ". An administrator can add it on the console's Access page";
    }
    if (snapshot.guardOf(request.origin()).rules().signedAddresses()) {
      return "this origin needs a signed address";
    }
    return "this origin may not be watched from "
        + request.host()
        + (request.forwarded()
            ? " through a proxy, or in a browser by plain HTTP under a domain name"
            : "")
        + ". An administrator can allow that on the console's Access page"
        + (snapshot.guarded().containsKey(request.origin())
            ? ""
            : ", or with: lamina run --allow ORIGIN=" + request.host());
  }

  /** A hash that changes when the secret does, and cannot be used to log in. */
  private static String fingerprint(@Nullable String secret) {
    return DigestAnswer.md5("fingerprint", String.valueOf(secret));
  }

  private void checkSignature(Guard guard, AccessRequest request, String signature, Instant now)
      throws Refusal {
    Instant expiry =
        Optional.ofNullable(guard.signingKey())
            .flatMap(
                key ->
                    Signature.expiry(signature, key, request.origin(), request.path())
                        .or(
                            () ->
                                Signature.expiry(
                                    signature, key, request.origin(), request.pathAsSent())))
            .orElseThrow(
                () ->
                    forbidden(
                        request,
                        null,
                        "the signed address is for something else, has been altered, or has been"
                            + " withdrawn"));
    if (!now.isBefore(expiry)) {
      throw forbidden(request, null, "the signed address expired at " + expiry);
    }
  }

  private String logIn(RuleSnapshot snapshot, AccessRequest request, Instant now) throws Refusal {
    DigestAnswer answer = DigestAnswer.parse(request.proof().authorization()).orElse(null);
    boolean stale = answer != null && !nonces.holds(answer.nonce(), request.channel(), now);
    // RTSP players disagree on the uri of a SETUP; there, the connection ties the answer down.
    if (answer == null || stale || (request.web() && !answer.uri().equals(request.proof().url()))) {
      refusals.challenged(request, now);

      throw Refusal.challenge(
          "this origin needs a viewer account's name and password", challenge(request, now, stale));
    }
    refusals.answered(request);
    String account = answer.account();
    String digest = snapshot.digests().getOrDefault(account, "");
    Guesses.Outcome outcome =
        guesses.check(
            request.viewer().address().getAddress(),
            account,
            now,
            () -> answer.proves(digest, request.proof().method()) && !digest.isEmpty());
    if (outcome == Guesses.Outcome.NOT_TRIED) {
      throw forbidden(
          request,
          account,
          "too many wrong passwords; try again in " + Guesses.WINDOW.toMinutes() + " minutes");
    }
    if (outcome == Guesses.Outcome.WRONG) {
      String cause = "the account's name or password is wrong";
      refusals.refused(request, account, cause);
      throw Refusal.challenge(cause, challenge(request, now, false));
    }
    return account;
  }

  /** RTSP has the Digest of RFC 2069, without qop. */
  private String challenge(AccessRequest request, Instant now, boolean stale) {
    return "Digest realm=\"%s\", nonce=\"%s\"%s%s"
        .formatted(
            DigestAnswer.REALM,
            nonces.issue(request.channel(), now),
            request.web() ? ", qop=\"auth\", algorithm=MD5, charset=UTF-8" : "",
            stale ? ", stale=true" : "");
  }

  private Refusal forbidden(AccessRequest request, @Nullable String account, String cause) {
    refusals.refused(request, account, cause);
    return new Refusal(Refusal.Kind.FORBIDDEN, cause);
  }
}
