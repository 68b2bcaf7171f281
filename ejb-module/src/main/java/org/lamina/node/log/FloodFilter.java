package org.lamina.node.log;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.TimeMeter;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private static final Duration ALIKE_INTERVAL = Duration.ofSeconds(10);
  private static final Duration LOGGER_INTERVAL = Duration.ofSeconds(1);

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
  private final TimeMeter clock;
  private final Cache<String, Bucket> byKind =
      Caffeine.newBuilder().maximumSize(MAX_KINDS).executor(Runnable::run).build();
  private final Map<String, Bucket> byLogger = new HashMap<>();
  private final Map<String, Flood> floods = new LinkedHashMap<>();

  /** What one logger has had left out since its last summary. */
  private record Flood(
      long count, Instant since, long firstAt, long lastAt, Level level, String last) {}

  FloodFilter(TimeMeter clock) {
    this.clock = clock;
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
    long now = clock.currentTimeNanos();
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
    long now = clock.currentTimeNanos();
    Bucket alike =
        byKind.get(
            logger + record.getLevel() + kind(text), kind -> bucket(ALIKE_BURST, ALIKE_INTERVAL));
    Bucket all = byLogger.computeIfAbsent(logger, name -> bucket(LOGGER_BURST, LOGGER_INTERVAL));
    if (alike.tryConsume(lines) && all.tryConsume(lines)) {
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

  /** Admits a burst of lines, and then one in each interval. */
  private Bucket bucket(int burst, Duration interval) {
    return Bucket.builder()
        .addLimit(limit -> limit.capacity(burst).refillGreedy(1, interval))
        .withCustomTimePrecision(clock)
        .build();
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
