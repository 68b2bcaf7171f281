package org.lamina.node.log;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.logging.Filter;
import java.util.logging.Formatter;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.SimpleFormatter;
import java.util.regex.Pattern;

/**
 * Lets so many alike lines into a log, and counts the rest for a summary. Lines that differ in kind
 * or come from another client have an allowance of their own, within that of their logger.
 */
final class FloodFilter implements Filter {
  static final int ALIKE_BURST = 100;
  static final int LOGGER_BURST = 1000;
  private static final long ALIKE_INTERVAL = SECONDS.toNanos(10);
  private static final long LOGGER_INTERVAL = SECONDS.toNanos(1);

  /** A stack trace counts as so many lines. */
  private static final int TRACE = 20;

  /** A summary is due when a flood has paused for so long, or has lasted for so long. */
  private static final long QUIET = SECONDS.toNanos(2);

  private static final long LONGEST = SECONDS.toNanos(60);
  private static final int MAX_KINDS = 2000;
  private static final int MAX_QUOTED = 1000;

  /** The loggers whose severe lines hold audit records that neither queue nor table would take. */
  private static final Pattern JOURNALS =
      Pattern.compile("org\\.lamina\\.node\\.(audit|messaging|viewing)\\..*");

  private static final String OWN = FloodFilter.class.getName();
  private static final Pattern STATUS = Pattern.compile("[45]\\d\\d\\W?");
  private static final Pattern ADDRESS =
      Pattern.compile("(\\d{1,3}(?:\\.\\d{1,3}){3}|\\[[\\w:.%]{2,60}])(:\\d{1,5})?");

  private final Formatter messages = new SimpleFormatter();
  private final LongSupplier nanos;
  private final Map<String, Allowance> byKind = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Allowance> byLogger = new HashMap<>();
  private final Map<String, Flood> floods = new LinkedHashMap<>();

  /** A token bucket, kept as the instant at which it is full again. */
  private static final class Allowance {
    final int burst;
    final long interval;
    long fullAt;

    Allowance(int burst, long interval, long now) {
      this.burst = burst;
      this.interval = interval;
      fullAt = now;
    }

    boolean take(int lines, long now) {
      long owed = Math.max(0, fullAt - now) + lines * interval;
      if (owed > burst * interval) {
        return false;
      }
      fullAt = now + owed;
      return true;
    }
  }

  /** What one logger has had left out since its last summary. */
  private record Flood(
      long count, Instant since, long firstAt, long lastAt, Level level, String last) {}

  FloodFilter(LongSupplier nanos) {
    this.nanos = nanos;
  }

  @Override
  public boolean isLoggable(LogRecord record) {
    String logger = Objects.requireNonNullElse(record.getLoggerName(), "");
    Level level = record.getLevel();
    if (level.intValue() < Level.INFO.intValue()
        || logger.equals(OWN)
        || (level.equals(Level.SEVERE) && JOURNALS.matcher(logger).matches())) {
      return true;
    }
    Throwable thrown = record.getThrown();
    String text = messages.formatMessage(record) + (thrown == null ? "" : ": " + thrown);
    return admit(logger, record, text, thrown == null ? 1 : TRACE);
  }

  /**
   * @param all whether to include floods that may go on
   */
  synchronized List<LogRecord> takeSummaries(boolean all) {
    long now = nanos.getAsLong();
    List<LogRecord> summaries = new ArrayList<>();
    for (var entries = floods.entrySet().iterator(); entries.hasNext(); ) {
      var entry = entries.next();
      Flood flood = entry.getValue();
      if (all || now - flood.lastAt() >= QUIET || now - flood.firstAt() >= LONGEST) {
        summaries.add(summary(entry.getKey(), flood));
        entries.remove();
      }
    }
    return summaries;
  }

  private synchronized boolean admit(String logger, LogRecord record, String text, int lines) {
    long now = nanos.getAsLong();
    Allowance alike =
        byKind.computeIfAbsent(
            logger + record.getLevel() + kind(text),
            kind -> new Allowance(ALIKE_BURST, ALIKE_INTERVAL, now));
    if (byKind.size() > MAX_KINDS) {
      byKind.remove(byKind.keySet().iterator().next());
    }
    Allowance all =
        byLogger.computeIfAbsent(logger, name -> new Allowance(LOGGER_BURST, LOGGER_INTERVAL, now));
    if (alike.take(lines, now) && all.take(lines, now)) {
      return true;
    }
    Flood before = floods.get(logger);
    String last = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    floods.put(
        logger,
        before == null
            ? new Flood(1, record.getInstant(), now, now, record.getLevel(), last)
            : new Flood(
                before.count() + 1,
                before.since(),
                before.firstAt(),
                now,
                record.getLevel(),
                last));
    return false;
  }

  /**
   * What the lines of one cause and one client share, whatever names and numbers they quote: the
   * first address, the first error status and the number of words.
   */
  private static String kind(String text) {
    String[] words = text.split(" ", 100);
    String address = "";
    String status = "";
    for (String word : words) {
      var host = ADDRESS.matcher(word);
      if (address.isEmpty() && host.matches()) {
        address = host.group(1);
      } else if (status.isEmpty() && STATUS.matcher(word).matches()) {
        status = word;
      }
    }
    return " " + address + " " + status + " " + words.length;
  }

  private static LogRecord summary(String logger, Flood flood) {
    var summary =
        new LogRecord(
            flood.level(),
            "%d more %s of %s since %s, left out as a flood. The last: %s"
                .formatted(
                    flood.count(),
                    flood.count() == 1 ? "line" : "lines",
                    logger,
                    flood.since().truncatedTo(ChronoUnit.SECONDS),
                    flood.last()));
    summary.setLoggerName(OWN);
    return summary;
  }
}
