package org.lamina.launcher;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Objects;
import java.util.logging.Formatter;
import java.util.logging.LogRecord;
import java.util.regex.Pattern;

/**
 * The format of server.log: a record is one line, whatever its message holds, and a stack trace
 * follows on indented lines. This class alone is copied to Payara's class path, so it has no nested
 * class and uses only the JDK.
 */
public final class LogLine extends Formatter {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter();

  /** The data grid logs its name, which is all that it takes to join a group. */
  private static final Pattern GRID_NAME = Pattern.compile("(?<=lamina-)[0-9a-f]{32}");

  @Override
  public String format(LogRecord record) {
    var text = new StringBuilder();
    text.append(TIME.format(record.getInstant())).append(' ');
    text.append(record.getLevel().getName()).append(' ');
    text.append(Objects.requireNonNullElse(record.getLoggerName(), "stdout")).append(": ");
    appendLine(text, String.valueOf(formatMessage(record)).strip());
    if (record.getThrown() != null) {
      var trace = new StringWriter();
      record.getThrown().printStackTrace(new PrintWriter(trace));
      trace.toString().lines().forEach(line -> appendLine(text.append('\t'), line));
    }
    return text.toString();
  }

  private static void appendLine(StringBuilder text, String raw) {
    String line = GRID_NAME.matcher(raw).replaceAll("(hidden)");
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
