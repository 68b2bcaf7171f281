package org.lamina.node.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;
import org.lamina.node.access.RuleSnapshot.Guard;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.settings.InvalidSetting;

class AccessPolicyTest {
  private static final String KEY = "the key of o";
  private static final String PASSWORD = "ann's password";
  private static final Rules OF_O =
      new Rules(List.of("10.1.0.0/16", "fd00::/8"), List.of("ann"), true, List.of("child"), false);
  private static final Map<String, String> DIGESTS =
      Map.of(
          "ann", DigestAnswer.digestOf("ann", PASSWORD),
          "bob", DigestAnswer.digestOf("bob", PASSWORD));
  private static final RuleSnapshot SNAPSHOT = snapshot(OF_O, KEY, DIGESTS);

  private final List<String> trail = new ArrayList<>();
  private final AccessRefusals refusals =
      new AccessRefusals(
          (kind, user, address, target, cause) ->
              trail.add(String.join("|", kind, String.valueOf(user), address, target, cause)));
  private final AccessPolicy policy =
      new AccessPolicy(
          new Nonces("a key"), "for previews", refusals, InetAddress::isLoopbackAddress);
  private Instant now = Instant.parse("2030-01-01T00:00:00Z");
  private InetSocketAddress from = new InetSocketAddress("192.0.2.1", 5000);
  private boolean web;
  private boolean forwarded;
  private @Nullable String peer;

  @ParameterizedTest
  @CsvSource({
    "other, 192.0.2.1, 403",
    "other, 127.0.0.1, in",
    "open, 192.0.2.1, in",
    "closed, 127.0.0.1, 403",
    "o, 10.1.255.255, in",
    "o, fd12::1, in",
    "o, ::ffff:10.1.0.1, in",
    "o, 10.2.0.0, 401",
    "twin, 10.1.0.1, 403",
    "closed, 10.1.0.1, 403"
  })
  void anAddressIsRefusedUnlessSomethingAllowsIt(String origin, String host, String outcome) {
    from = new InetSocketAddress(host, 5000);
    assertThat(ask(origin, "a.mp4", null, null)).startsWith(outcome);
  }

  @ParameterizedTest
  @CsvSource({
    ", o, talk/a.mp4, in",
    ", o, talk/a.mp4?x=1, 403",
    ", o, talk/b.mp4, 403",
    ", twin, talk/a.mp4, 403",
    ", closed, talk/a.mp4, 403",
    "talk/, o, talk/hd/1.ts?x=1, in",
    "talk/, o, talks/a.mp4, 403",
    "talk/, o, talk, 403",
    "'', o, anything, in",
    "'', twin, anything, 403"
  })
  void aSignatureCoversItsPathOrItsPrefix(
      @Nullable String prefix, String origin, String path, String outcome) {
    String signature = Signature.of(KEY, "o", "talk/a.mp4", prefix, now.plusSeconds(1));
    assertThat(ask(origin, path, signature, null)).startsWith(outcome);
  }

  @Test
  void aSignatureEndsAtItsExpiryAndNoCharacterOfItCanChange() {
    String signature = Signature.of(KEY, "o", "talk/a.mp4", "talk/", now.plusSeconds(60));
    for (int i = 0; i < signature.length(); i++) {
      char other = signature.charAt(i) == '0' ? '1' : '0';
      String altered = signature.substring(0, i) + other + signature.substring(i + 1);
      assertThat(ask("o", "talk/a.mp4", altered, null)).startsWith("403");
    }
    now = now.plusSeconds(60);
    assertThat(ask("o", "talk/a.mp4", signature, null)).contains("expired at 2030-01-01T00:01:00Z");
    assertThat(trail).hasSize(signature.length() + 1).noneMatch(row -> row.contains("_signed"));
  }

  @Test
  void aPreviewHoldsForOneTitleAndAddressWhereTheOwnMachineMayWatch() throws Refusal {
    var administrator = new Viewer(from, "");
    assertThat(policy.preview(SNAPSHOT, new TitleName("closed", "a.mp4"), administrator, now))
        .isEmpty();
    assertThat(policy.preview(SNAPSHOT, new TitleName("open", "a.mp4"), administrator, now))
        .isEmpty();
    String signature =
        policy.preview(SNAPSHOT, new TitleName("other", "a.mp4"), administrator, now).orElseThrow();
    Viewer admitted = policy.admit(SNAPSHOT, request("other", "a.mp4", signature, null), now);
    assertThat(policy.withdrawal(SNAPSHOT, "other", admitted, false)).isEmpty();
    assertThat(policy.withdrawal(SNAPSHOT, "closed", admitted, false)).isPresent();
    assertThat(ask("other", "b.mp4", signature, null)).startsWith("403");
    assertThat(ask("another", "a.mp4", signature, null)).startsWith("403");
    from = new InetSocketAddress("192.0.2.2", 5000);
    assertThat(ask("other", "a.mp4", signature, null)).startsWith("403");
    from = administrator.address();
    now = now.plusSeconds(12 * 3600);
    assertThat(ask("other", "a.mp4", signature, null)).startsWith("403");
  }

  @Test
  void anAccountNeedsItsPasswordAndARuleThatNamesIt() {
    assertThat(logIn("ann", PASSWORD)).isEqualTo("in as ann");
    assertThat(logIn("bob", PASSWORD)).startsWith("403");
    assertThat(logIn("ann", "wrong")).startsWith("401").isEqualTo(logIn("nobody", PASSWORD));
    assertThat(ask("o", "a.mp4", null, answer("nobody", ""))).startsWith("401");
    refusals.recordUnanswered(Instant.MAX);
    assertThat(trail)
        .hasSize(4)
        .contains("viewing|ann|192.0.2.1|o/a.mp4|the account's name or password is wrong");
  }

  @Test
  void theExampleOfRfc2617IsProved() {
    DigestAnswer answer =
        DigestAnswer.parse(
                "Digest username=\"Mufasa\", nonce=\"dcd98b7102dd2f0e8b11d0f600bfb0c093\","
                    + " uri=\"/dir/index.html\", qop=auth, nc=00000001, cnonce=\"0a4f113b\","
                    + " response=\"6629fae49393a05397450978507c4ef1\"")
            .orElseThrow();
    String digest = DigestAnswer.md5("Mufasa", "testrealm@host.com", "Circle Of Life");
    assertThat(answer.proves(digest, "GET")).isTrue();
    assertThat(answer.proves(digest, "HEAD")).isFalse();
  }

  @Test
  void anAnswerHoldsOnItsConnectionForFiveMinutes() {
    InetSocketAddress own = from;
    String answer = answer("ann", DigestAnswer.digestOf("ann", PASSWORD));
    from = new InetSocketAddress("192.0.2.1", 5001);
    assertThat(ask("o", "a.mp4", null, answer)).startsWith("401");
    from = own;
    now = now.plusSeconds(300);
    assertThat(ask("o", "a.mp4", null, answer)).isEqualTo("in as ann");
    now = now.plusSeconds(1);
    assertThat(ask("o", "a.mp4", null, answer)).startsWith("401");
  }

  @Test
  void overHttpAnAnswerHoldsForItsObjectAndAddress() {
    web = true;
    String answer = answer("ann", DigestAnswer.digestOf("ann", PASSWORD));
    from = new InetSocketAddress("192.0.2.1", 5001);
    assertThat(ask("o", "a.mp4", null, answer)).isEqualTo("in as ann");
    assertThat(ask("o", "b.mp4", null, answer)).startsWith("401");
    from = new InetSocketAddress("192.0.2.2", 5001);
    assertThat(ask("o", "a.mp4", null, answer)).startsWith("401");
  }

  @Test
  void guessesAreStoppedAtTheirSourceForAWhile() {
    InetSocketAddress guesser = from;
    for (int i = 0; i < Guesses.FOR_AN_ACCOUNT; i++) {
      assertThat(logIn("ann", "guess " + i)).startsWith("401");
    }
    assertThat(logIn("ann", PASSWORD)).startsWith("403 too many");
    assertThat(logIn("bob", PASSWORD)).contains("may not watch");
    for (int i = Guesses.FOR_AN_ACCOUNT; i < Guesses.FOR_ALL_ACCOUNTS; i++) {
      assertThat(logIn("name" + i, "guess")).startsWith("401");
    }
    assertThat(logIn("bob", PASSWORD)).startsWith("403 too many");
    from = new InetSocketAddress("192.0.2.2", 5000);
    assertThat(logIn("ann", PASSWORD)).isEqualTo("in as ann");
    from = guesser;
    now = now.plus(Guesses.WINDOW);
    assertThat(logIn("ann", PASSWORD)).isEqualTo("in as ann");
  }

  @Test
  void aChallengeIsARefusalOnceItHasGoneUnanswered() {
    web = true;
    assertThat(ask("o", "a.vtt?token=1", null, "Basic YTpi")).startsWith("401");
    refusals.recordUnanswered(now.plusSeconds(4));
    assertThat(trail).isEmpty();
    refusals.recordUnanswered(now.plus(AccessRefusals.TIMEOUT));
    refusals.recordUnanswered(Instant.MAX);
    assertThat(trail).singleElement().asString().startsWith("web|null|192.0.2.1|o/a.vtt|");
  }

  @Test
  void aTitlesSignatureHoldsInTheSpellingThatWasSigned() throws Refusal {
    String sent = "a%281%29.mp4";
    String signature = Signature.of(KEY, "o", sent, null, now.plusSeconds(1));
    var proof =
        new ViewerCredentials(
            "SETUP", "rtsp://n/" + signature + "/o/" + sent + "/trackID=0", signature, null);
    policy.admit(
        SNAPSHOT,
        new AccessRequest(false, new Viewer(from, ""), false, "o", "a(1).mp4", proof),
        now);
    assertThatExceptionOfType(Refusal.class)
        .isThrownBy(
            () ->
                policy.admit(
                    SNAPSHOT,
                    new AccessRequest(false, new Viewer(from, ""), false, "o", "b.mp4", proof),
                    now));
  }

  @Test
  void aGrantIsSpeltAsAPlayerWillSendIt() {
    assertThat(new SigningRequest("100% sure.mp4", null, Duration.ofHours(1)).path())
        .isEqualTo("100%25%20sure.mp4");
    assertThat(new SigningRequest("é a/b%20#.mp4?x=1/2", "é a/", Duration.ofHours(1)))
        .extracting(SigningRequest::path, SigningRequest::prefix)
        .containsExactly("%C3%A9%20a/b%20%23.mp4?x=1/2", "%C3%A9%20a/");
  }

  @ParameterizedTest
  @CsvSource({
    "/a.mp4, , 1, path",
    "rtsp://node/o/a.mp4, , 1, path",
    "talk/a.mp4, tal, 1, prefix",
    "talk/a.mp4, other/, 1, prefix",
    "a?x=/b, a?x=/, 1, prefix",
    "a.mp4, , 0, seconds",
    "a.mp4, , 31622401, seconds"
  })
  void aBadGrantNamesItsField(String path, @Nullable String prefix, long seconds, String field) {
    assertThatExceptionOfType(InvalidSetting.class)
        .isThrownBy(() -> new SigningRequest(path, prefix, Duration.ofSeconds(seconds)))
        .withMessageStartingWith(field + " must");
  }

  @ParameterizedTest
  @CsvSource({
    "other, sibling, true",
    "other, removed, false",
    "open, sibling, true",
    "o, child, true",
    "o, sibling, false",
    "closed, child, false"
  })
  void aPeerHasWhatHasNoRuleOrNamesIt(String origin, String name, boolean allowed) {
    peer = name;
    assertThat(AccessPolicy.admitsPeer(SNAPSHOT, origin, name)).isEqualTo(allowed);
    assertThat(ask(origin, "a.mp4", null, null).equals("in")).isEqualTo(allowed);
    assertThat(AccessPolicy.admitsPeer(SNAPSHOT, origin, PeerSummary.MEMBER + name)).isTrue();
  }

  @Test
  void whatAProxyOnThisMachineForwardsIsNotFromThisMachine() {
    from = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5000);
    forwarded = true;
    assertThat(ask("other", "a.mp4", null, null)).startsWith("403").contains("through a proxy");
  }

  @Test
  void aViewingLastsAsLongAsWhatLetItIn() throws Refusal {
    String login = answer("ann", DigestAnswer.digestOf("ann", PASSWORD));
    String signature = Signature.of(KEY, "o", "a.mp4", null, now.plusSeconds(1));
    List<Viewer> viewers =
        List.of(
            policy.admit(SNAPSHOT, request("o", "a.mp4", null, login), now),
            policy.admit(SNAPSHOT, request("o", "a.mp4", signature, null), now),
            new Viewer(new InetSocketAddress("10.1.0.1", 5000), ""),
            new Viewer(from, "", "child"));

    assertThat(goingOn(viewers, SNAPSHOT)).containsExactly(true, true, true, true);
    assertThat(goingOn(viewers, snapshot(OF_O.without("ann"), KEY, DIGESTS)))
        .containsExactly(false, true, true, true);
    assertThat(goingOn(viewers, snapshot(OF_O, KEY, Map.of("ann", "another"))))
        .containsExactly(false, true, true, true);
    assertThat(goingOn(viewers, snapshot(OF_O, "another key", DIGESTS)))
        .containsExactly(true, false, true, true);
    assertThat(goingOn(viewers, snapshot(OF_O.withNetworks(List.of()), KEY, DIGESTS)))
        .containsExactly(true, true, false, true);
    assertThat(goingOn(viewers, snapshot(Rules.NOBODY, null, DIGESTS))).containsOnly(false);
  }

  @Test
  void aMulticastLastsOnlyWhileItsOriginIsOpen() {
    var group = new Viewer(new InetSocketAddress("239.255.42.0", 5000), "multicast");
    RuleSnapshot wide = snapshot(OF_O.withNetworks(List.of("0.0.0.0/0")), KEY, DIGESTS);
    assertThat(policy.withdrawal(wide, "open", group, false)).isEmpty();
    assertThat(policy.withdrawal(wide, "o", group, false)).isPresent();
  }

  @Test
  void theFlagsOfOneOriginAddUp() {
    assertThat(Allow.byOrigin("a=10.0.0.0/8 b=anyone a=fd00::/8,192.0.2.1"))
        .containsEntry("a", new Allow(List.of("10.0.0.0/8", "fd00::/8", "192.0.2.1")))
        .containsEntry("b", Allow.parse("anyone"));
    for (String bad : List.of("a", "a=", "a=,", "a=10.0.0.1/8", "a=anyone a=10.0.0.0/8")) {
      assertThatExceptionOfType(InvalidSetting.class)
          .isThrownBy(() -> Allow.byOrigin(bad))
          .withMessageStartingWith("--allow a: ");
    }
  }

  private List<Boolean> goingOn(List<Viewer> viewers, RuleSnapshot snapshot) {
    return viewers.stream()
        .map(viewer -> policy.withdrawal(snapshot, "o", viewer, false).isEmpty())
        .toList();
  }

  private static RuleSnapshot snapshot(
      Rules ofO, @Nullable String key, Map<String, String> digests) {
    return new RuleSnapshot(
        Map.of(
            "o", Guard.of(ofO, key),
            "twin", Guard.of(new Rules(List.of(), List.of(), true, List.of(), false), KEY),
            "closed", Guard.of(Rules.NOBODY, null)),
        Set.of("open"),
        digests,
        Guard.of(Rules.byDefault(List.of("child", "sibling")), null));
  }

  private String logIn(String account, String password) {
    return ask("o", "a.mp4", null, answer(account, DigestAnswer.digestOf(account, password)));
  }

  private String answer(String account, String digest) {
    Refusal challenge =
        catchThrowableOfType(
            Refusal.class, () -> policy.admit(SNAPSHOT, request("o", "a.mp4", null, null), now));
    String nonce = challenge.howToLogIn().orElseThrow().replaceAll(".*nonce=\"([^\"]+).*", "$1");
    return "Digest username=\"%s\", nonce=\"%s\", uri=\"/o/a.mp4\", response=\"%s\""
        .formatted(
            account, nonce, DigestAnswer.md5(digest, nonce, DigestAnswer.md5("GET", "/o/a.mp4")));
  }

  private String ask(
      String origin, String path, @Nullable String signature, @Nullable String login) {
    try {
      return Optional.ofNullable(
              policy.admit(SNAPSHOT, request(origin, path, signature, login), now).account())
          .map(account -> "in as " + account)
          .orElse("in");
    } catch (Refusal refusal) {
      return RtspStatus.of(refusal) + " " + refusal.getMessage();
    }
  }

  private AccessRequest request(
      String origin, String path, @Nullable String signature, @Nullable String login) {
    return new AccessRequest(
        web,
        new Viewer(from, "", peer),
        forwarded,
        origin,
        path,
        new ViewerCredentials("GET", "/" + origin + "/" + path, signature, login));
  }
}
