package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import jakarta.ws.rs.core.StreamingOutput;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.lamina.node.viewing.History;
import org.lamina.node.viewing.HistoryTable.Line;
import org.lamina.node.viewing.HistoryTable.Mark;

/**
 * The viewing history as CSV, one page in memory at a time. No field is free text, so none needs
 * quoting.
 */
final class HistoryDownload implements StreamingOutput {
  private static final Logger LOG = Logger.getLogger(HistoryDownload.class.getName());
  private static final String HEADER =
      "viewing,title,duration_seconds,block_seconds,lead_in_seconds,layer_bytes_per_second,"
          + "started_at,from_seconds,to_seconds,layers\n";

  private final Function<Mark, List<Line>> pages;
  private List<Line> page;

  /** Reads the first page at once, while a failure can still be answered with a status. */
  HistoryDownload(Function<Mark, List<Line>> pages, Instant since) {
    this.pages = pages;
    page = pages.apply(Mark.before(since));
  }

  @Override
  public void write(OutputStream body) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(body, UTF_8));
    out.write(HEADER);
    while (!page.isEmpty()) {
      for (Line line : page) {
        out.write(format(line));
      }
      try {
        page = pages.apply(page.get(page.size() - 1).mark());
      } catch (RuntimeException failure) {
        // The status has been sent, and a report that only stopped would pass for a whole one.
        LOG.log(Level.SEVERE, "The history could not be read to its end", failure);
        out.write("This report is incomplete; the node's log has the cause\n");
        break;
      }
    }
    out.flush();
  }

  private static String format(Line line) {
    History.Subject subject = line.subject();
    History.Played played = line.played();
    return Stream.<Object>of(
            line.mark().viewing(),
            subject.title(),
            subject.duration(),
            plain(subject.blockSeconds()),
            plain(subject.leadInSeconds()),
            subject.layerBytesPerSecond().stream()
                .map(HistoryDownload::plain)
                .collect(joining(" ")),
            played.started(),
            played.from(),
            played.to(),
            played.layers())
        .map(Object::toString)
        .collect(joining(",", "", "\n"));
  }

  /** To six places, and never with an exponent. */
  private static String plain(double value) {
    return BigDecimal.valueOf(Math.round(value * 1e6), 6).stripTrailingZeros().toPlainString();
  }
}
