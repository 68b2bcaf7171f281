package org.lamina.web.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.node.report.ReportRow;
import org.lamina.node.report.Reports;

class ReportLineTest {
  @Test
  void anOriginsChangeIsInTheWordsOfItsForm() {
    assertThat(
            changes(
                "origin.put",
                "{\"url\":\"rtsp://a\",\"bitsPerSecond\":800000}",
                "{\"url\":\"rtsp://b\",\"viewerBitsPerSecond\":2500000,\"neverThin\":true}"))
        .containsExactly(
            "Budget: 800k → (none)",
            "Never leave out a picture: (none) → yes",
            "Address: rtsp://a → rtsp://b",
            "Cap for each viewer: (none) → 2.5M");
  }

  @Test
  void rulesAreListsOfNames() {
    assertThat(
            changes(
                "access.put",
                "{\"open\":true}",
                "{\"open\":false,\"networks\":[\"10.1.0.0/16\",\"fd00::/8\"],\"peers\":[]}"))
        .containsExactly("Networks: (none) → 10.1.0.0/16, fd00::/8", "Open to everyone: yes → no");
  }

  private static List<String> changes(String action, String before, String after) {
    var cells = new String[Reports.ADMIN_AUDIT.columns().size()];
    cells[Reports.ADMIN_AUDIT.indexOf("action")] = action;
    cells[Reports.ADMIN_AUDIT.indexOf("before")] = before;
    cells[Reports.ADMIN_AUDIT.indexOf("after")] = after;
    return new ReportLine(Reports.ADMIN_AUDIT, new ReportRow(Arrays.asList(cells)), ZoneOffset.UTC)
        .differences().stream()
            .map(change -> change.field() + ": " + change.before() + " → " + change.after())
            .toList();
  }
}
