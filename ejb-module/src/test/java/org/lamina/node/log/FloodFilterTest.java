package org.lamina.node.log;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.bucket4j.TimeMeter;
import java.util.List;
import java.util.function.IntFunction;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FloodFilterTest {
  private long now;
  private final FloodFilter filter =
      new FloodFilter(
          new TimeMeter() {
            @Override
            public long currentTimeNanos() {
              return now;
            }

            @Override
            public boolean isWallClockBased() {
              return false;
            }
          });

  @Test
  void sumsUpAFloodWithItsCountAndItsLastLine() {
    assertThat(passed(100_000, FloodFilterTest::missing)).isEqualTo(FloodFilter.ALIKE_BURST);
    assertThat(summaries()).isEmpty();
    now += SECONDS.toNanos(2);
    assertThat(summaries())
        .singleElement()
        .asString()
        .startsWith("99900 more lines of viewer since ")
        .endsWith("/x99999: 404, no origin is named x99999");
    assertThat(summaries()).isEmpty();
  }

  @Test
  void passesAnotherCauseAndAnotherClientDuringAFlood() {
    passed(5000, FloodFilterTest::missing);
    assertThat(
            List.of(
                line("127.0.0.1:5 DESCRIBE /a: 403, no origin is named a"),
                line("127.0.0.1:5 DESCRIBE /a: 404, the origin answered DESCRIBE with 404"),
                line("127.0.0.2:5 DESCRIBE /a: 404, no origin is named a")))
        .allMatch(filter::isLoggable);
  }

  @Test
  void boundsAFloodFromManyClients() {
    assertThat(passed(60_000, i -> line("Refused a login from 127.1." + i / 250 + "." + i % 250)))
        .isEqualTo(FloodFilter.LOGGER_BURST);
  }

  @Test
  void sumsUpEachMinuteOfAFloodThatGoesOn() {
    int summaries = 0;
    long lines = 0;
    for (int tenth = 0; tenth < 6050; tenth++) {
      now += MILLISECONDS.toNanos(100);
      lines += passed(20, FloodFilterTest::missing);
      summaries += summaries().size();
    }
    assertThat(summaries).isEqualTo(10);
    assertThat(lines).isEqualTo(FloodFilter.ALIKE_BURST + 60);
  }

  @Test
  void passesFewStackTracesAndEveryUnrecordedViewing() {
    assertThat(
            passed(
                300,
                i -> {
                  LogRecord failure = line("A request failed");
                  failure.setThrown(new IllegalStateException("number " + i));
                  return failure;
                }))
        .isEqualTo(5);
    assertThat(
            passed(
                5000,
                i -> {
                  var lost = new LogRecord(Level.SEVERE, "Unrecorded viewing: " + i);
                  lost.setLoggerName("org.lamina.node.viewing.ViewingJournal");
                  return lost;
                }))
        .isEqualTo(5000);
  }

  private long passed(int count, IntFunction<LogRecord> lines) {
    return IntStream.range(0, count).mapToObj(lines).filter(filter::isLoggable).count();
  }

  private List<String> summaries() {
    return filter.takeSummaries(false).stream()
        .filter(filter::isLoggable)
        .map(LogRecord::getMessage)
        .toList();
  }

  private static LogRecord missing(int i) {
    return line("127.0.0.1:%d DESCRIBE /x%d: 404, no origin is named x%d".formatted(i, i, i));
  }

  private static LogRecord line(String text) {
    var record = new LogRecord(Level.WARNING, text);
    record.setLoggerName("viewer");
    return record;
  }
}
