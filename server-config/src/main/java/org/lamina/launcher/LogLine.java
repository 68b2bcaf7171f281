package org.lamina.launcher;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.temporal.ChronoUnit;
import java.util.logging.Formatter;
import java.util.logging.LogRecord;

/**
 * The format of server.log: a record is one line, whatever its message holds, and a stack trace
 * follows on indented lines. This class alone is copied to Payara's class path, so it has no nested
 * class and uses only the JDK.
 */
public final class LogLine extends Formatter {
  @Override
  public String format(LogRecord record) {
    var text = new StringBuilder();
    text.append(record.getInstant().truncatedTo(ChronoUnit.MILLIS)).append(' ');
    text.append(record.getLevel().getName()).append(' ');
    text.append(record.getLoggerName()).append(": ");
    appendLine(text, String.valueOf(formatMessage(record)).strip());
    if (record.getThrown() != null) {
      var trace = new StringWriter();
      record.getThrown().printStackTrace(new PrintWriter(trace));
      trace.toString().lines().forEach(line -> appendLine(text.append('\t'), line));
    }
    return text.toString();
  }

  private static void appendLine(StringBuilder text, String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '\n') {
        text.append("\\n");
      } else if (c != '\t' && (Character.isISOControl(c) || c == 0x2028 || c == 0x2029)) {
        text.append(String.format("\\u%04x", (int) c));
      } else {
        text.append(c);
      }
    }
    text.append('\n');
  }
}
