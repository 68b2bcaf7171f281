package org.lamina.lab.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.node.settings.Sizes;
import org.lamina.node.simulation.model.Play;

class HistoryWorkloadTest {
  private static final String HEADER =
      "viewing,title,duration_seconds,block_seconds,lead_in_seconds,layer_bytes_per_second,started_at,from_seconds,to_seconds,layers\n";
  private static final String ROW = "v1,a,12.5,2,2,100 200,2026-03-01T08:00:00Z,0,4.5,2\n";
  private static final HistoryLine READ =
      new HistoryLine(
          "v1",
          "a",
          12.5,
          2,
          2,
          List.of(100.0, 200.0),
          Instant.parse("2026-03-01T08:00:00Z"),
          0,
          4.5,
          2);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsWhatASpreadsheetSaves(String charset) throws IOException {
    String saved =
        "\ufeffsep=;\r\n"
            + (HEADER.toUpperCase(Locale.ROOT) + ",,,\n" + ROW)
                .replace(',', ';')
                .replace('.', ',')
                .replace("\n", "\r\n");

    assertThat(HistoryCsv.read(saved.getBytes(Charset.forName(charset)), "file"))
        .containsExactly(READ);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-01 09:00:00+01",
        "2026-03-01T09:30:00.000+0130",
        "2026-03-01T03:00-05:00"
      })
  void readsEveryFormOfAnOffset(String time) throws IOException {
    assertThat(read(ROW.replace("2026-03-01T08:00:00Z", time))).containsExactly(READ);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "12.5|NaN|duration_seconds is 'NaN'",
        ",a,|,<b>a,|title is '<b>a'",
        "00Z|00|with its zone",
        "03-01|02-30|started_at is",
        "0,4.5|5,4.5|at or after from_seconds",
        "4.5,2|4.5,11|layers is '11'",
        "4.5,2|4,5,2|it has 11 cells",
        "100 200|100 -2|layer_bytes_per_second is"
      })
  void namesTheLineAndTheFault(String good, String bad, String message) {
    assertThatThrownBy(() -> read(ROW + ROW.replace(good, bad)))
        .hasMessageContainingAll("file, line 3", message);
  }

  @Test
  void aTitleHasTheShapeOfItsLastRowWithOneAndIsLeftOutWithNone() throws IOException {
    HistoryWorkload history =
        HistoryWorkload.of(
            read(
                """
                v1,a,10,2,2,0,2026-03-01T08:00:00Z,0,4,4
                v1,a,10,2,2,1 1,2026-03-01T08:00:10Z,6,10.02,4
                v2,a,10,2,2,100 200,2026-03-01T08:01:00Z,0,10,4
                v3,a,10,2,2,0 0,2026-03-01T08:02:00Z,0,10,4
                v4,b,10,2,2,0 0,2026-03-01T08:03:00Z,0,1,4
                """));

    assertThat(history.workload().libraryBytes()).isEqualTo(3000);
    assertThat(history.workload().viewings()).hasSize(3);
    assertThat(history.workload().viewings().get(0).plays())
        .extracting(Play::to)
        .containsExactly(4_000_000L, 10_000_000L);
    assertThat(history.shapeless()).isEqualTo(1);
  }

  @Test
  void theLadderEndsAtASizeThatHoldsEverything() {
    assertThat(Sizing.ladder(14_500_000_000L, 98).stream().map(ByteSize::format))
        .containsExactly("200 MB", "500 MB", "1 GB", "2 GB", "5 GB", "10 GB", "15 GB");
    assertThat(Sizing.ladder(10, 98)).containsExactly(1_000_000L);
  }

  @ParameterizedTest
  @CsvSource({
    "3MB,3000000",
    "1.5 gb,1500000000",
    "2GiB,2147483648",
    "3M,3000000",
    "4000000,4000000",
    "-1GB,",
    "lots,",
    "99999999TB,"
  })
  void readsSizes(String text, Long bytes) {
    assertThat(Sizes.parse(text)).isEqualTo(Optional.ofNullable(bytes));
  }

  private static List<HistoryLine> read(String rows) throws IOException {
    return HistoryCsv.read((HEADER + rows).getBytes(UTF_8), "file");
  }
}
