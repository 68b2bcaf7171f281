package org.lamina.node.messaging;

import jakarta.ejb.EJB;
import jakarta.ejb.MessageDrivenContext;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.logging.Logger;
import org.lamina.node.database.Database;

/**
 * Consumes a message so that it stays in its queue until its work has been committed. The work has
 * a transaction of its own, which commits first. A failure is rolled back and never thrown: the
 * broker moves a message to its dead letters after a few exceptions, but not after rollbacks.
 */
@ApplicationScoped
public class Redelivery {
  private static final Logger LOG = Logger.getLogger(Redelivery.class.getName());

  /** The broker redelivers at once, so the consumer sets the pace. A stop waits this long too. */
  private static final Duration PAUSE = Duration.ofSeconds(3);

  @EJB private Database database;

  /** After a failure a probe goes first, since each failed write logs pages of stack trace. */
  private volatile boolean failing;

  private long downUntil = System.nanoTime();

  public <T> void consume(
      Message message, MessageDrivenContext context, Function<String, T> parser, Consumer<T> work) {
    try {
      if (failing && isDatabaseDown()) {
        putBack(context);
        return;
      }
      parse(message.getBody(String.class), parser).ifPresent(work);
      failing = false;
    } catch (JMSException | RuntimeException e) {
      failing = true;
      warn(rootCause(e).toString());
      putBack(context);
    }
  }

  /** All consumers share a probe, and its line in the log. */
  private synchronized boolean isDatabaseDown() {
    if (System.nanoTime() - downUntil < 0) {
      return true;
    }
    if (database.isReachable()) {
      return false;
    }
    downUntil = System.nanoTime() + PAUSE.toNanos();
    warn("PostgreSQL cannot be reached");
    return true;
  }

  private static <T> Optional<T> parse(String text, Function<String, T> parser) {
    try {
      return Optional.of(parser.apply(text));
    } catch (RuntimeException e) {
      LOG.severe("Passing over a message that no retry would make readable (" + e + "): " + text);
      return Optional.empty();
    }
  }

  private static void warn(String cause) {
    LOG.warning("A message stays in its queue and will be tried again: " + cause);
  }

  private static void putBack(MessageDrivenContext context) {
    context.setRollbackOnly();
    try {
      Thread.sleep(PAUSE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }
}
