package org.lamina.adapter.lookup;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

class TokenCheckTest {
  private static final TitleName TITLE = new TitleName("o", "cam");

  private Upstream origin = upstream("rtsp://a", List.of("token"));
  private long now;
  private int asked;
  private final TokenPaths paths = new TokenPaths();
  private final TokenCheck tokens = new TokenCheck(name -> Optional.of(origin), paths, () -> now);

  @Test
  void anAcceptanceStandsForAMinuteAndForItsOwnPathOnly() {
    assertThat(holds("cam?token=1", 200)).isTrue();
    pass(TokenCheck.REMEMBERED.minusSeconds(1));
    assertThat(holds("cam?token=1", 403)).isTrue();
    assertThat(asked).isOne();
    assertThat(List.of("cam?token=2", "cam", "other?token=1")).noneMatch(path -> holds(path, 403));
    pass(Duration.ofSeconds(1));
    assertThat(holds("cam?token=1", 403)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {453, 502, 503, 504})
  void inAnOutageOnlyATokenThatWasAcceptedHoldsAndForADay(int status) {
    holds("cam?token=1", 200);
    pass(TokenCheck.IN_AN_OUTAGE.minus(TokenCheck.PAUSE));
    assertThat(holds("cam?token=1", status)).isTrue();
    assertThat(holds("cam?token=2", status)).isFalse();
    pass(TokenCheck.PAUSE);
    assertThat(holds("cam?token=1", status)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {403, 404})
  void aRefusedTokenDoesNotComeBackInAnOutage(int status) {
    holds("cam?token=1", 200);
    pass(TokenCheck.REMEMBERED);
    assertThat(holds("cam?token=1", status)).isFalse();
    assertThat(holds("cam?token=1", 502)).isFalse();
  }

  @Test
  void anotherServerHasAcceptedNothing() {
    holds("cam?token=1", 200);
    origin = upstream("rtsp://b", List.of("token"));
    assertThat(holds("cam?token=1", 502)).isFalse();
  }

  @Test
  void anOriginWithNoTokensIsNotAsked() {
    origin = upstream("rtsp://a", List.of());
    assertThat(holds("cam?token=1", 403)).isTrue();
    assertThat(asked).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOverwrittenRecordingPlaysOnlyForAViewerThatTheNodeKnows(boolean authenticated) {
    CompletableFuture<Boolean> check =
        tokens.check(
            TITLE,
            "cam?token=1",
            authenticated,
            upstream -> CompletableFuture.completedFuture(TokenCheck.Verdict.OVERWRITTEN));

    assertThat(check.isCompletedExceptionally()).isNotEqualTo(authenticated);
  }

  @Test
  void viewersWithOneAddressShareAQuestionAndNoFillHasTheirTokenBeforeTheAnswer() {
    CompletableFuture<TokenCheck.Verdict> answer = new CompletableFuture<>();
    CompletableFuture<Boolean> first =
        tokens.check(TITLE, "cam?token=1", false, upstream -> answer);
    CompletableFuture<Boolean> second =
        tokens.check(TITLE, "cam?token=1", false, upstream -> new CompletableFuture<>());
    assertThat(holds("cam?token=2", 403)).isFalse();
    assertThat(first).isNotDone();
    assertThat(paths.pathsOf(TITLE)).containsExactly("cam");

    answer.complete(TokenCheck.Verdict.ACCEPTED);
    assertThat(second).isCompletedWithValue(true);
    assertThat(paths.pathsOf(TITLE)).containsExactly("cam?token=1");
  }

  @Test
  void aTokenThatAFillHasPlayedIsAccepted() {
    paths.offered(TITLE, "cam?token=1");
    assertThat(holds("cam?token=1", 453)).isFalse();
    paths.accepted(origin, TITLE, "cam?token=1");
    assertThat(holds("cam?token=1", 453)).isTrue();
  }

  @Test
  void aTokenThatAFillIsRefusedIsTriedLast() {
    paths.offered(TITLE, "cam?token=1");
    holds("cam?token=2", 200);
    assertThat(paths.pathsOf(TITLE)).containsExactly("cam?token=2", "cam?token=1");
    paths.refused(TITLE, "cam?token=2");
    assertThat(paths.pathsOf(TITLE)).containsExactly("cam?token=1", "cam?token=2");
  }

  private boolean holds(String path, int answer) {
    return !tokens
        .check(
            TITLE,
            path,
            false,
            upstream -> {
              asked++;
              return answer == 200
                  ? CompletableFuture.completedFuture(TokenCheck.Verdict.ACCEPTED)
                  : CompletableFuture.failedFuture(new Refusal(RtspStatus.kindOf(answer), "no"));
            })
        .isCompletedExceptionally();
  }

  private void pass(Duration time) {
    now += time.toNanos();
  }

  private static Upstream upstream(String url, List<String> names) {
    return new Upstream(
        URI.create(url), null, Upstream.Transport.TCP, new Dialect(names, false, 1, null, null));
  }
}
