package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;

class LogLineTest {
  private final LogRecord record = new LogRecord(Level.WARNING, "a\r\nb\033[2J");

  @Test
  void aMessageIsOneLineWhateverItHolds() {
    record.setInstant(Instant.EPOCH);
    record.setLoggerName("org.lamina.rtsp");

    assertThat(new LogLine().format(record))
        .isEqualTo("1970-01-01T00:00:00.000Z WARNING org.lamina.rtsp: a\\u000d\\nb\\u001b[2J\n");
  }

  @Test
  void theNameOfTheGridIsHidden() {
    record.setMessage("[lamina-" + "0a".repeat(16) + "] Members {size:2}");

    assertThat(new LogLine().format(record)).endsWith(": [lamina-(hidden)] Members {size:2}\n");
  }

  @Test
  void noLineOfAnExceptionCanPassForARecord() {
    record.setThrown(new IllegalStateException("x\n1970-01-01T00:00:00.000Z INFO forged"));

    assertThat(new LogLine().format(record).lines().skip(1))
        .isNotEmpty()
        .allMatch(line -> line.startsWith("\t"));
  }
}
