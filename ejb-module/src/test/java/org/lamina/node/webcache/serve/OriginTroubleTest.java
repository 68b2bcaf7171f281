package org.lamina.node.webcache.serve;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.WebRefusal;

/** What becomes of a stored object when its origin is down, or refuses one request. */
class OriginTroubleTest extends CacheScene {
  private static final String SHORT = "Cache-Control: max-age=2";
  private static final String LIVE = "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\na.ts\n";
  private static final String FIRST_BYTES = "Range: bytes=0-9";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          8  | Cache-Control: max-age=2                    | #EXTM3U #EXTINF:2, a.ts
          3  | Cache-Control: max-age=0 & ETag: "1"        | #EXTM3U #EXTINF:2, a.ts
          6  | ETag: "1"                                   | #EXTM3U #EXT-X-PLAYLIST-TYPE:EVENT
          32 | Cache-Control: max-age=2, stale-if-error=30 | #EXTM3U #EXTINF:2, a.ts
          8  | Cache-Control: max-age=2                    | <?xml?><MPD id="a" type="dynamic">
          8  | Cache-Control: max-age=2                    | <manifest><streamType>live</streamType>
          8  | Cache-Control: max-age=2 & Content-Type: application/x-mpegURL | unreadable
          62 | Cache-Control: max-age=2                    | a snapshot
          """)
  void whatShowsThePresentStandsInOnlyBriefly(int seconds, String fields, String body)
      throws Exception {
    assertStandsInUntil(seconds, body.getBytes(UTF_8), fields);
  }

  @Test
  void aManifestMayBeCompressed() throws Exception {
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(LIVE.getBytes(UTF_8));
    }
    assertStandsInUntil(8, packed.toByteArray(), SHORT + " & Content-Encoding: gzip");
  }

  @Test
  void aManifestMayBeInUtf16() throws Exception {
    assertStandsInUntil(
        8, "\ufeff<SmoothStreamingMedia IsLive=\"TRUE\">".getBytes(UTF_16LE), SHORT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Cache-Control: max-age=2  | #EXTM3U #EXTINF:2, a.ts #EXT-X-ENDLIST
          Cache-Control: max-age=2  | #EXTM3U #EXT-X-STREAM-INF:BANDWIDTH=1 a.m3u8
          Cache-Control: max-age=2  | <MPD type="static">
          Cache-Control: max-age=60 | a poster
          ETag: "1"                 | a poster
          Cache-Control: max-age=2 & Last-Modified: Mon, 03 Mar 2025 11:00:00 GMT | a poster
          """)
  void whatIsFinishedStandsInForAnyTime(String fields, String body) throws Exception {
    assertStandsInAfter(1_000_000, body.getBytes(UTF_8), fields);
  }

  @Test
  void aPlaylistMayEndInALaterSlice() throws Exception {
    String playlist = LIVE + "#EXTINF:2,\na.ts\n".repeat(SLICE / 8) + "#EXT-X-ENDLIST\n";
    assertStandsInAfter(1_000_000, playlist.getBytes(UTF_8), SHORT);
  }

  @ParameterizedTest
  @CsvSource({"401, 502", "403, 403", "407, 502", "408, 408", "429, 429", "400, 400", "302, 302"})
  void aRefusedSliceFailsOnlyItsRequest(int status, int answered) throws Exception {
    byte[] bytes = origin.serve(1, LARGE, TAGGED);
    get("a", FIRST_BYTES);
    origin.refusal = status;
    assertThat(status("Range: bytes=" + 5 * SLICE + "-")).isEqualTo(answered);
    assertThat(origin.requests).hasSize(2);
    assertThat(get("a", FIRST_BYTES).how()).startsWith("hit");
    origin.refusal = 0;
    assertThat(get("a").bytes).isEqualTo(bytes);
    assertThat(origin.sent).hasValueLessThan(LARGE + 10L);
  }

  @Test
  void aRefusalDuringAResponseBreaksOnlyThat() throws Exception {
    origin.serve(1, LARGE, TAGGED);
    get("a");
    Files.delete(file(4));
    origin.refusal = 429;
    assertThatIOException().isThrownBy(() -> get("a")).withMessageContaining("429");
    assertThat(files()).hasSize(10);
    assertThat(get("a", FIRST_BYTES).how()).startsWith("hit");
  }

  @ParameterizedTest
  @ValueSource(ints = {403, 429, 503})
  void aRefusedCheckNeitherDropsNorReplacesTheObject(int status) throws Exception {
    byte[] bytes = origin.serve(1, 1000, TAGGED);
    get("a");
    origin.refusal = status;
    assertThat(status("Cache-Control: no-cache")).isEqualTo(status);
    assertThat(get("a").bytes).isEqualTo(bytes);
    assertThat(origin.requests).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {404, 410})
  void anObjectThatHasGoneIsDropped(int status) throws Exception {
    origin.serve(1, LARGE, TAGGED);
    get("a", FIRST_BYTES);
    origin.refusal = status;
    assertThat(get("a").status).isEqualTo(status);
    assertThat(status(FIRST_BYTES)).isEqualTo(status);
  }

  private void assertStandsInUntil(int seconds, byte[] body, String fields) throws Exception {
    assertStandsInAfter(seconds, body, fields);
    pass(1);
    assertThatThrownBy(() -> get("a"))
        .isInstanceOfSatisfying(
            WebRefusal.class, refusal -> assertThat(refusal.status()).isEqualTo(504));
    origin.down = false;
    origin.refusal = 503;
    assertThat(get("a").status).isEqualTo(503);
  }

  private void assertStandsInAfter(int seconds, byte[] body, String fields) throws Exception {
    origin.version = new FakeOrigin.Version(body, HeaderFields.parse(fields.replace(" & ", "\n")));
    get("a");
    origin.down = true;
    pass(seconds);
    Got stale = get("a");
    assertThat(stale.bytes).isEqualTo(body);
    assertThat(stale.how()).endsWith("detail=origin-down");
  }

  private int status(String field) throws Exception {
    try {
      return get("a", field).status;
    } catch (WebRefusal refusal) {
      return refusal.status();
    }
  }
}
