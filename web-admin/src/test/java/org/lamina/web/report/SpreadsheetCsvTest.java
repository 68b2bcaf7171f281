package org.lamina.web.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lamina.node.report.ReportColumn;
import org.lamina.node.report.ReportRow;

class SpreadsheetCsvTest {
  private static final List<ReportColumn> COLUMNS =
      List.of(ReportColumn.Type.BYTES.named("saved"), ReportColumn.Type.TEXT.named("player"));

  static List<Arguments> cells() {
    return List.of(
        arguments("Lavf/61 a-b é", "Lavf/61 a-b é"),
        arguments(null, ""),
        arguments("=1+1", "'=1+1"),
        arguments("  @SUM(A1)", "'  @SUM(A1)"),
        arguments("\t-1", "\"\t'-1\""),
        arguments("＝1", "'＝1"),
        arguments("a;+1", "a;'+1"),
        arguments("a;\"=1", "\"a;'\"\"=1\""),
        arguments("a,b\r\n=1", "\"a,b\r\n'=1\""));
  }

  @ParameterizedTest
  @MethodSource("cells")
  void textStaysTextAndNumbersStayNumbers(String cell, String written) throws IOException {
    var out = new StringBuilder();
    SpreadsheetCsv.append(out, COLUMNS, new ReportRow(Arrays.asList("-5", cell)));
    assertThat(out.toString()).isEqualTo("-5," + written + "\r\n");
  }
}
