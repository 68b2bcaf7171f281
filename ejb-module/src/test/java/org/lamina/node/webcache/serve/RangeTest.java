package org.lamina.node.webcache.serve;

import static java.util.Arrays.copyOfRange;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RangeTest extends CacheScene {
  private static final int FAR = 8 * SLICE + 5;
  private static final String FAR_RANGE = "Range: bytes=" + FAR + "-" + (FAR + 99);

  @Test
  void partsAddUpToTheWholeAndNoByteCrossesTwice() throws Exception {
    byte[] bytes = origin.serve(1, LARGE, TAGGED);
    assertThat(get("a", FAR_RANGE).bytes).isEqualTo(copyOfRange(bytes, FAR, FAR + 100));
    assertThat(origin.sent).hasValue(SLICE);
    assertThat(get("a", FAR_RANGE).how()).startsWith("hit");
    assertThat(get("a", "Range: bytes=-7").bytes).isEqualTo(copyOfRange(bytes, LARGE - 7, LARGE));
    Got whole = get("a");
    assertThat(whole.how()).isEqualTo("fwd=partial");
    assertThat(whole.bytes).isEqualTo(bytes);
    assertThat(get("a").how()).startsWith("hit");
    assertThat(origin.sent).hasValue(LARGE);
  }

  @ParameterizedTest
  @ValueSource(strings = {TAGGED, FRESH, "Cache-Control: no-store"})
  void aMissDoesNotWaitForWhatLiesBefore(String fields) throws Exception {
    byte[] bytes = origin.serve(1, LARGE, fields);
    WebResponse fromTheStart = ask("GET", "a");
    assertThat(get("a", FAR_RANGE).bytes).isEqualTo(copyOfRange(bytes, FAR, FAR + 100));
    assertThat(get("b", "Range: bytes=-200").bytes)
        .isEqualTo(copyOfRange(bytes, LARGE - 200, LARGE));
    assertThat(origin.sent.get()).isLessThan(3L * SLICE);
    assertThat(finish(fromTheStart).bytes).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {TAGGED, FRESH, "Cache-Control: no-store"})
  void anOriginWithoutRangesStillGivesTheRightPart(String fields) throws Exception {
    origin.ranges = false;
    byte[] bytes = origin.serve(1, LARGE, fields);
    assertThat(get("a", FAR_RANGE).bytes).isEqualTo(copyOfRange(bytes, FAR, FAR + 100));
    assertThat(origin.requests).hasSize(1);
    assertThat(get("a").bytes).isEqualTo(bytes);
  }

  @Test
  void onAMissIfRangeAndTheEndAreHonoured() throws Exception {
    byte[] bytes = origin.serve(1, LARGE, TAGGED);
    assertThat(get("a", FAR_RANGE, "If-Range: \"1\"").status).isEqualTo(206);
    assertThat(get("b", FAR_RANGE, "If-Range: \"0\"").bytes).isEqualTo(bytes);
    assertThat(get("c", "Range: bytes=99999999-", "If-Range: \"0\"").bytes).isEqualTo(bytes);
    for (int start : new int[] {LARGE, 99_999_999}) {
      Got beyond = get("d", "Range: bytes=" + start + "-");
      assertThat(beyond.status).isEqualTo(416);
      assertThat(beyond.fields.first("Content-Range")).contains("bytes */" + LARGE);
    }
  }

  @Test
  void aFreshPartIsNotCompletedFromAnotherVersion() throws Exception {
    origin.serve(1, LARGE, TAGGED);
    get("a", "Range: bytes=0-9");
    byte[] newer = origin.serve(2, LARGE, RETAGGED);
    assertThat(get("a").bytes).isEqualTo(newer);
  }
}
