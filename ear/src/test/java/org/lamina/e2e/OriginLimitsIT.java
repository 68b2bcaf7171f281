package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.e2e.Api.Answer;

/** The settings of links and of viewers' caps, through the API. */
class OriginLimitsIT {
  private static final String ORIGINS = "/api/v1/origins/";

  private static Api api;

  @BeforeAll
  static void start() throws Exception {
    api = Node.shared().api();
    assertThat(put("limits-owner", "\"bitsPerSecond\": \"2M\"").status()).isEqualTo(201);
    assertThat(
            api.send(
                    "PUT",
                    ORIGINS + "limits-web",
                    "{\"url\": \"https://127.0.0.1:9\", \"link\": \"limits-owner\"}")
                .status())
        .isEqualTo(201);
  }

  @Test
  void whatAGetShowsIsRecordedAndCanBePutBack() throws Exception {
    String schedule = "00:00-12:00 rate=3M sessions=4; 12:00-00:00 rate=3M";
    JsonObject shown =
        put(
                "limits-all",
                "\"bitsPerSecond\": \"1.5M\", \"schedule\": \""
                    + schedule
                    + "\", \"viewerBitsPerSecond\": 800000, \"neverThin\": true")
            .json();
    assertThat(shown.getInt("bitsPerSecond")).isEqualTo(1_500_000);
    assertThat(shown.getInt("budgetBitsPerSecond")).isEqualTo(3_000_000);
    assertThat(api.send("PUT", ORIGINS + "limits-all", shown.toString()).json()).isEqualTo(shown);
    try (var database = Node.shared().database();
        var sql = database.createStatement();
        var row =
            sql.executeQuery(
                "select concat_ws('|', bits_per_second, schedule, viewer_bits_per_second, never_thin) from origin where name = 'limits-all'")) {
      assertThat(row.next()).isTrue();
      assertThat(row.getString(1)).isEqualTo("1500000|" + schedule + "|800000|t");
    }
  }

  @Test
  void aSharedLinkShowsItsBudgetAndItsOwnerCannotGo() throws Exception {
    assertThat(api.get(ORIGINS + "limits-web").json().getInt("budgetBitsPerSecond"))
        .isEqualTo(2_000_000);
    assertProblem(api.send("DELETE", ORIGINS + "limits-owner", ""), 409, "shared by limits-web");
    assertProblem(put("limits-owner", "\"link\": \"limits-web\""), 409, "shared by limits-web");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "bitsPerSecond": 0                               | bitsPerSecond must be from 1k
          "bitsPerSecond": "2 MB/s"                        | bitsPerSecond must be a rate
          "viewerBitsPerSecond": 1.5                       | viewerBitsPerSecond must be a whole
          "schedule": "08:00-18:00 speed=2M"               | must be rate=... or sessions=...
          "schedule": "08:00-18:00 rate=2M\\u0000"         | no control characters
          "neverThin": "yes"                               | neverThin must be true or false
          "link": "limits-bad"                             | the name of another origin
          "link": "limits-absent"                          | not registered
          "link": "limits-web"                             | shares the link of limits-owner
          "link": "limits-owner", "bitsPerSecond": "1M"    | set bitsPerSecond and a schedule's rate there
          """)
  void aBadOriginIsRefusedWithItsCause(String fields, String cause) throws Exception {
    assertProblem(put("limits-bad", fields), 400, cause);
    assertThat(api.get(ORIGINS + "limits-bad").status()).isEqualTo(404);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"networks": "localhost each=1M"} | must start with a network
          {"beta": 0}                       | beta must be above 0
          {"retrieval": "method4"}          | method1, method2, method3
          {"webDiskPercent": 91}            | from 0 to 90
          {"webLinkPercent": -1}            | from 0 to 100
          {"adaptation": "off"}             | true or false
          """)
  void aBadPolicyIsRefusedWithItsCause(String body, String cause) throws Exception {
    assertProblem(api.send("PATCH", "/api/v1/policy", body), 400, cause);
  }

  private static Answer put(String name, String fields) throws Exception {
    return api.send("PUT", ORIGINS + name, "{\"url\": \"rtsp://127.0.0.1:9\", " + fields + "}");
  }

  private static void assertProblem(Answer answer, int status, String cause) {
    assertThat(answer.status()).as(answer.body()).isEqualTo(status);
    assertThat(answer.json().getString("detail")).contains(cause);
  }
}
