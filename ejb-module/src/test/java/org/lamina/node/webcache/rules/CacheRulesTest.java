package org.lamina.node.webcache.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, {@code &} starts another field. */
class CacheRulesTest {
  private static final Instant NOON = Instant.parse("2025-03-03T12:00:00Z");

  static HeaderFields fields(String text) {
    return text == null ? HeaderFields.NONE : HeaderFields.parse(text.replace(" & ", "\n"));
  }

  static ResponseHead head(int status, String fields) {
    return new ResponseHead(status, fields(fields), NOON, NOON);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          60         | Cache-Control: max-age=60
          60         | Cache-Control: MAX-AGE="060"
          60         | Cache-Control: x="a, max-age=5" & Cache-Control: max-age=60, max-age=9
          10         | Cache-Control: max-age=60, s-maxage=10
          0          | Cache-Control: max-age=-5
          0          | Cache-Control: max-age=soon & Expires: Mon, 03 Mar 2025 13:00:00 GMT
          2147483648 | Cache-Control: max-age=99999999999999999999999
          40         | Cache-Control: max-age=60 & Age: 20, 50
          60         | Cache-Control: max-age=60 & Age: old
          30         | Cache-Control: max-age=60 & Date: Mon, 03 Mar 2025 11:59:30 GMT & Age: 5
          60         | Cache-Control: max-age=60 & Date: Mon, 03 Mar 2025 18:00:00 GMT
          3600       | Expires: Mon, 03 Mar 2025 13:00:00 GMT
          3600       | Expires: Monday, 03-Mar-25 13:00:00 GMT
          3600       | Expires: Mon Mar  3 13:00:00 2025
          60         | Expires: Mon, 03 Mar 2025 18:01:00 GMT & Date: Mon, 03 Mar 2025 18:00:00 GMT
          0          | Expires: 0 & Last-Modified: Mon, 03 Mar 2025 11:00:00 GMT
          360        | Last-Modified: Mon, 03 Mar 2025 11:00:00 GMT
          86400      | Last-Modified: Wed, 03 Mar 2021 11:00:00 GMT
          0          | ETag: "a"
          """)
  void freshness(long seconds, String response) {
    assertThat(head(200, response).freshFor(NOON).toSeconds()).isEqualTo(seconds);
  }

  @Test
  void ageCountsTheWayAndTheStay() {
    var head = new ResponseHead(200, fields("Age: 7"), NOON.minusSeconds(2), NOON);
    assertThat(head.age(NOON.plusSeconds(30)).toSeconds()).isEqualTo(39);
    assertThat(head.age(NOON.minusSeconds(30)).toSeconds()).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | 200 | ETag: "a"                                        |
          true  | 404 | Cache-Control: max-age=9                         |
          false | 302 | ETag: "a"                                        |
          true  | 302 | Cache-Control: max-age=9                         |
          false | 500 | ETag: "a"                                        |
          false | 416 | Cache-Control: max-age=9                         |
          true  | 200 | Cache-Control: no-cache                          |
          false | 200 | Cache-Control: max-age=9, No-Store               |
          false | 200 | Cache-Control: max-age=9, private                |
          false | 200 | Cache-Control: max-age=9; private                |
          false | 200 | Cache-Control: max-age=9, private="a, b"         |
          true  | 200 | Cache-Control: no-store, must-understand         |
          false | 299 | Cache-Control: max-age=9, must-understand        |
          false | 200 | Cache-Control: max-age=9 & Vary: Accept & Vary: * |
          false | 200 | Cache-Control: max-age=9                         | Cache-Control: no-store
          false | 200 | Cache-Control: max-age=9                         | Authorization: Bearer a
          true  | 200 | Cache-Control: max-age=9, public                 | Authorization: Bearer a
          true  | 200 | Cache-Control: s-maxage=9                        | Authorization: Bearer a
          true  | 200 | Cache-Control: must-revalidate                   | Authorization: Bearer a
          """)
  void storing(boolean stored, int status, String response, String request) {
    assertThat(CacheRules.mayStore(fields(request), head(status, response))).isEqualTo(stored);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | true  | 59 | max-age=60                    |
          false | true  | 60 | max-age=60                    |
          false | false | 1  | max-age=60, no-cache          |
          false | false | 70 | max-age=60, must-revalidate   | Cache-Control: max-stale
          false | false | 70 | max-age=60, proxy-revalidate  |
          false | false | 70 | s-maxage=60                   |
          false | true  | 70 | max-age=60, stale-if-error=10 |
          false | false | 71 | max-age=60, stale-if-error=10 |
          false | false | 1  | max-age=60                    | Cache-Control: no-cache
          false | false | 1  | max-age=60                    | Pragma: no-cache
          true  | true  | 1  | max-age=60                    | Pragma: no-cache & Cache-Control: x
          false | false | 0  | max-age=60                    | Cache-Control: max-age=0
          false | false | 31 | max-age=60                    | Cache-Control: max-age=30
          false | false | 70 | max-age=60                    | Cache-Control: max-age=100
          false | false | 31 | max-age=60                    | Cache-Control: min-fresh=30
          true  | true  | 70 | max-age=60                    | Cache-Control: max-stale=10
          false | false | 71 | max-age=60                    | Cache-Control: max-stale=10
          true  | true  | 999 | max-age=60                   | Cache-Control: max-stale
          false | false | 1  | max-age=60                    | If-Match: "a"
          """)
  void reusing(boolean unasked, boolean whenDown, int age, String directives, String request) {
    ResponseHead stored = head(200, "Cache-Control: " + directives);
    Instant now = NOON.plusSeconds(age);
    assertThat(CacheRules.suffices(fields(request), stored, now)).isEqualTo(unasked);
    assertThat(CacheRules.standsIn(fields(request), stored, now, Optional::empty))
        .isEqualTo(whenDown);
  }
}
