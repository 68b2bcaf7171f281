package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.lamina.media.time.MediaTime;
import org.lamina.node.viewing.History;
import org.lamina.node.viewing.HistoryTable.Line;
import org.lamina.node.viewing.HistoryTable.Mark;

class HistoryDownloadTest {
  private static final Instant STARTED = Instant.parse("2025-01-02T03:04:05.678Z");
  private static final String ROW =
      "00000000-0000-0000-0000-000000000001,00000000-0000-0000-0000-000000000002,"
          + "60,2.002,0.333333,25000000 0,2025-01-02T03:04:05.678Z,%d,50.5,2";

  @Test
  void followsPageAfterPageInPlainDecimals() throws IOException {
    assertThat(rows(mark -> mark.number() < 1 ? page(mark.number() + 1) : List.of()))
        .containsExactly(ROW.formatted(0), ROW.formatted(1));
  }

  @Test
  void aReportThatBreaksOffSaysSo() throws IOException {
    List<String> rows =
        rows(
            mark -> {
              if (mark.number() == 0) {
                throw new IllegalStateException("the database has gone");
              }
              return page(0);
            });
    assertThat(rows)
        .containsExactly(
            ROW.formatted(0), "This report is incomplete; the node's log has the cause");
  }

  private static List<String> rows(Function<Mark, List<Line>> pages) throws IOException {
    var body = new ByteArrayOutputStream();
    new HistoryDownload(pages, Instant.EPOCH).write(body);
    return body.toString(UTF_8).lines().skip(1).toList();
  }

  private static List<Line> page(int number) {
    return List.of(
        new Line(
            new Mark(STARTED, new UUID(0, 1), number),
            new History.Subject(
                new UUID(0, 2), MediaTime.ofSeconds(60), 2.002, 1 / 3.0, List.of(2.5e7, 0.0)),
            new History.Played(
                STARTED, MediaTime.ofSeconds(number), MediaTime.ofSeconds(50.5), 2)));
  }
}
