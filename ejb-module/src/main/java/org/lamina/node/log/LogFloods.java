package org.lamina.node.log;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.github.bucket4j.TimeMeter;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.logging.Filter;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.QuerySecrets;

/**
 * Puts a {@link FloodFilter} on each of the server's log handlers, and masks the secrets in the
 * URLs that lines quote. There it sees the adapter's and the container's lines too, in whichever
 * Payara the application runs.
 */
@Singleton
@Startup
@TransactionManagement(TransactionManagementType.BEAN)
public class LogFloods {
  private static final Formatter MESSAGES = new SimpleFormatter();

  @Resource private ManagedScheduledExecutorService scheduler;

  private List<Filtered> handlers;
  private Future<?> summing;

  private record Filtered(Handler handler, @Nullable Filter before, FloodFilter floods) {
    void install() {
      handler.setFilter(
          record ->
              (before == null || before.isLoggable(record)) && floods.isLoggable(masked(record)));
    }

    void sumUp(boolean all) {
      floods.takeSummaries(all).forEach(handler::publish);
    }
  }

  private static LogRecord masked(LogRecord record) {
    String text = Objects.requireNonNullElse(MESSAGES.formatMessage(record), "");
    String masked = QuerySecrets.mask(text);
    if (!masked.equals(text)) {
      record.setMessage(masked);
      record.setParameters(null);
    }
    return record;
  }

  @PostConstruct
  void start() {
    handlers =
        Stream.of(Logger.getLogger("").getHandlers())
            .map(
                each ->
                    new Filtered(
                        each, each.getFilter(), new FloodFilter(TimeMeter.SYSTEM_NANOTIME)))
            .toList();
    handlers.forEach(Filtered::install);
    summing =
        scheduler.scheduleWithFixedDelay(
            () -> handlers.forEach(each -> each.sumUp(false)), 1, 1, SECONDS);
  }

  @PreDestroy
  void stop() {
    summing.cancel(false);
    for (Filtered each : handlers) {
      each.handler().setFilter(each.before());
      each.sumUp(true);
    }
  }
}
