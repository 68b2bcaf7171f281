package org.lamina.node.webcache.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.store.WebObject;

/** Which requests reach the origin, and what stays on disk. */
class CachingTest extends CacheScene {
  @ParameterizedTest
  @CsvSource({"0, false", "0, true", "1, false", "262144, false", "262144, true", "600000, true"})
  void theSecondRequestIsAHit(int length, boolean chunked) throws Exception {
    origin.chunked = chunked;
    byte[] bytes = origin.serve(1, length, FRESH);
    assertThat(get("a").bytes).isEqualTo(bytes);
    pass(20);
    Got hit = get("a");
    assertThat(hit.bytes).isEqualTo(bytes);
    assertThat(hit.how()).isEqualTo("hit; ttl=40");
    assertThat(hit.fields.first("Age")).contains("20");
    assertThat(hit.fields.first("Content-Length")).contains("" + length);
    assertThat(finish(ask("HEAD", "a")).bytes).isEmpty();
    assertThat(origin.requests).hasSize(1);
  }

  @Test
  void a304RenewsTheFieldsAndMovesNoByte() throws Exception {
    byte[] bytes = origin.serve(1, 1000, TAGGED + " & X-Take: 1 & X-Kept: yes & Age: 50");
    get("a");
    pass(10);
    origin.serve(
        1, 1000, "ETag: \"1\" & Cache-Control: max-age=500 & X-Take: 2 & Content-Length: 0");
    Got checked = get("a", "If-None-Match: \"other\"");
    assertThat(checked.how()).isEqualTo("fwd=stale; fwd-status=304");
    assertThat(checked.bytes).isEqualTo(bytes);
    assertThat(get("a").fields.toString())
        .contains("X-Take: 2", "X-Kept: yes", "Content-Length: 1000", "ttl=500");
    assertThat(get("a", "If-None-Match: \"1\"").status).isEqualTo(304);
    assertThat(origin.sent).hasValue(1000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          false | X-Api-Key: 1             | Last-Modified: Mon, 03 Mar 2025 11:00:00 GMT
          false | Ocp-Apim-Subscription: 1 | Cache-Control: max-age=60, must-revalidate
          false | X-Api-Key: 1             | Cache-Control: max-age=60 & Vary: X-Api-Key
          true  | X-Api-Key: 1             | Cache-Control: public, max-age=60
          true  | Icy-MetaData: 1          | Last-Modified: Mon, 03 Mar 2025 11:00:00 GMT
          true  | Cookie: console=1        | Cache-Control: max-age=60
          """)
  void anAnswerThatMayDependOnACredentialIsNotShared(boolean shared, String field, String answer)
      throws Exception {
    byte[] first = origin.serve(1, 1000, answer);
    assertThat(get("a", field).bytes).isEqualTo(first);
    byte[] second = origin.serve(2, 1000, answer);
    assertThat(get("a").bytes).isEqualTo(shared ? first : second);
  }

  @Test
  void aSecretInAnAddressIsNotKeptAndStillTellsObjectsApart() throws Exception {
    byte[] first = origin.serve(1, 1000, FRESH);
    get("a?sig=s3cret-1");
    byte[] second = origin.serve(2, 1000, FRESH);
    assertThat(get("a?sig=s3cret-2").bytes).isEqualTo(second);
    assertThat(get("a?sig=s3cret-1").bytes).isEqualTo(first);
    assertThat(get("a?sig=(hidden)").how()).startsWith("fwd=uri-miss");
    assertThat(store.index().holdings(object -> true).toString()).doesNotContain("s3cret");
  }

  @Test
  void a304ThatSaysPrivateEndsTheSharing() throws Exception {
    byte[] bytes = origin.serve(1, 1000, TAGGED);
    get("a");
    origin.serve(1, 1000, "ETag: \"1\" & Cache-Control: private");
    assertThat(get("a", "Cache-Control: no-cache").bytes).isEqualTo(bytes);
    assertThat(store.index().count()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET", "HEAD"})
  void aNewVersionEndsTheOld(String method) throws Exception {
    origin.serve(1, 1000, TAGGED);
    get("a");
    byte[] newer = origin.serve(2, 1000, RETAGGED);
    assertThat(finish(ask(method, "a", "Cache-Control: max-age=0")).how())
        .startsWith("fwd=request");
    assertThat(get("a").bytes).isEqualTo(newer);
    assertThat(store.index().count()).isEqualTo(1);
  }

  @Test
  void aViewersConditionGoesToTheOriginOnAMiss() throws Exception {
    origin.serve(1, 1000, TAGGED);
    assertThat(get("a", "If-None-Match: \"1\"").status).isEqualTo(304);
    assertThat(origin.sent).hasValue(0);
    assertThat(get("a").bytes).hasSize(1000);
  }

  @Test
  void variantsAreKeptApart() throws Exception {
    byte[] german = origin.serve(1, 10, FRESH + " & Vary: Accept-Language");
    get("a", "Accept-Language: de, fr");
    byte[] plain = origin.serve(2, 10, FRESH + " & Vary: Accept-Language");
    assertThat(get("a").how()).startsWith("fwd=vary-miss");
    assertThat(get("a", "accept-language: DE,fr").bytes).isEqualTo(german);
    assertThat(get("a").bytes).isEqualTo(plain);
    assertThat(origin.requests).hasSize(2);
  }

  @Test
  void oneViewersAnswerIsNotAnothers() throws Exception {
    origin.serve(1, 10, TAGGED);
    get("a", "Authorization: Bearer first");
    byte[] anonymous = origin.serve(2, 10, TAGGED);
    assertThat(get("a").bytes).isEqualTo(anonymous);
  }

  @Test
  void staleStandsInOnlyWhereItMay() throws Exception {
    byte[] bytes = origin.serve(1, 10, FRESH);
    get("lenient");
    origin.serve(1, 10, FRESH + ", must-revalidate");
    get("strict");
    pass(70);
    origin.status = 503;
    assertThat(get("lenient").bytes).isEqualTo(bytes);
    origin.serve(2, 5, "X-Busy: yes");
    assertThat(get("strict").status).isEqualTo(503);
    origin.down = true;
    assertThat(get("lenient").how()).isEqualTo("fwd=stale; ttl=-10; detail=origin-down");
    assertRefused(504, () -> get("strict"));
    assertRefused(502, () -> get("unknown"));
  }

  @Test
  void onlyIfCachedAndALoopNeverReachTheOrigin() throws Exception {
    origin.serve(1, 10, FRESH);
    String via = get("a").fields.joined("Via");
    assertThat(get("a", "Cache-Control: only-if-cached").status).isEqualTo(200);
    assertRefused(504, () -> get("b", "Cache-Control: only-if-cached"));
    assertRefused(508, () -> get("b", "Via: " + via));
    assertThat(origin.requests).hasSize(1);
  }

  @Test
  void theLeastRecentlyUsedGoesFirstAlsoWhenTheShareShrinks() throws Exception {
    origin.serve(1, 9 * SLICE, TAGGED);
    for (String path : List.of("a", "b", "c", "a", "d")) {
      get(path);
    }
    assertThat(paths()).containsExactly("a", "c", "d");
    store.limit(20L * SLICE);
    assertThat(paths()).containsExactly("a", "d");
  }

  @Test
  void whatIsLargerThanTheSharePassesAndEvictsNothing() throws Exception {
    origin.serve(1, 10, TAGGED);
    get("small");
    byte[] bytes = origin.serve(1, 30 * SLICE, TAGGED);
    assertThat(get("huge").bytes).isEqualTo(bytes);
    assertThat(paths()).containsExactly("small");
  }

  @Test
  void aRestartKeepsWhatHasBothARowAndFiles() throws Exception {
    byte[] bytes = origin.serve(1, 2 * SLICE, TAGGED);
    get("fileless");
    for (Path file : files()) {
      Files.delete(file);
    }
    get("kept");
    List<WebObject> rows =
        store.index().takeChanges().values().stream().flatMap(Optional::stream).toList();
    get("rowless");
    Files.write(file(0).resolveSibling("torn.part"), new byte[9]);

    open();
    store.restore(rows);
    assertThat(paths()).containsExactly("kept");
    assertThat(files()).hasSize(2);
    origin.down = true;
    assertThat(get("kept").bytes).isEqualTo(bytes);
  }

  private List<String> paths() {
    return store.index().holdings(object -> true).stream()
        .map(held -> held.object().name().path())
        .toList();
  }

  private static void assertRefused(int status, ThrowingCallable request) {
    assertThatThrownBy(request)
        .isInstanceOfSatisfying(WebRefusal.class, e -> assertThat(e.status()).isEqualTo(status));
  }
}
