package org.lamina.web.front;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.HttpBody;

/**
 * Sends one response, a piece at a time. It has no thread: each step runs on the one that completed
 * the step before. The viewer gets the whole body, or a broken connection.
 */
final class BodySender {
  private static final Logger LOG = Logger.getLogger(BodySender.class.getName());

  /** So long after a connection was broken off, no write on it can be reading its piece. */
  private static final int ABANDON_WRITE_SECONDS = 2;

  private final ViewerSocket socket;
  private final boolean headOnly;
  private final Executor steps = new SerialExecutor();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  private @Nullable HttpBody body;
  private OptionalLong length = OptionalLong.empty();
  private long sent;
  private boolean headSent;
  private boolean writing;
  private boolean broken;
  private int idleSeconds;
  private int unsentBytes;

  BodySender(ViewerSocket socket, boolean headOnly) {
    this.socket = socket;
    this.headOnly = headOnly;
  }

  /** Completes when the socket is used no more. The response may never have come by then. */
  CompletableFuture<Void> send(CompletableFuture<ViewerResponse> answer) {
    var unused =
        answer.whenComplete(
            (response, failure) ->
                step(
                    () -> {
                      if (failure == null) {
                        begin(response);
                      } else {
                        fail(failure);
                      }
                    }));
    return ended;
  }

  /**
   * To be called each second. Ends the response if its viewer has left, or has read nothing for so
   * long.
   */
  void tick(int stallSeconds) {
    step(
        () -> {
          if (ended.isDone()) {
            return;
          }
          if (writing && !broken && socket.unsentBytes() != unsentBytes) {
            unsentBytes = socket.unsentBytes();
            idleSeconds = 0;
          }
          idleSeconds++;
          if (broken && idleSeconds > ABANDON_WRITE_SECONDS) {
            end(false);
          } else if (writing ? idleSeconds > stallSeconds : idleSeconds > 1 && socket.hasLeft()) {
            breakOff();
          }
        });
  }

  private void begin(ViewerResponse response) {
    if (ended.isDone()) {
      response.body().close(false);
      return;
    }
    body = response.body();
    socket.setHead(response.status(), response.fields());
    if (headOnly || !response.allowsBody()) {
      sendHead(() -> end(false));
    } else {
      length = response.statedLength();
      pull(response.body());
    }
  }

  /** The head leaves with the first piece, unless that has to be waited for. */
  private void pull(HttpBody from) {
    CompletableFuture<Optional<ByteBuffer>> next = from.next();
    Runnable take =
        () -> after(next, piece -> piece.ifPresentOrElse(p -> write(p, from), this::finish));
    if (next.isDone() && !next.isCompletedExceptionally()) {
      take.run();
    } else {
      sendHead(take);
    }
  }

  private void write(ByteBuffer piece, HttpBody from) {
    int before = piece.remaining();
    if (before == 0) {
      pull(from);
    } else if (length.isPresent() && sent + before > length.getAsLong()) {
      throw new IllegalStateException("a body is longer than its Content-Length");
    } else {
      transmit(
          piece,
          () -> {
            sent += before - piece.remaining();
            write(piece, from);
          });
    }
  }

  private void finish() {
    if (length.isPresent() && sent < length.getAsLong()) {
      throw new IllegalStateException("a body is shorter than its Content-Length");
    }
    sendHead(() -> end(true));
  }

  private void sendHead(Runnable then) {
    if (headSent) {
      then.run();
    } else {
      transmit(ByteBuffer.allocate(0), then);
    }
  }

  private void transmit(ByteBuffer piece, Runnable then) {
    CompletableFuture<Void> written = socket.write(piece);
    headSent = true;
    writing = true;
    after(written.whenComplete((done, failure) -> step(() -> writing = false)), done -> then.run());
  }

  private <T> void after(CompletableFuture<T> awaited, Consumer<T> then) {
    var unused =
        awaited.whenComplete(
            (value, failure) ->
                step(
                    () -> {
                      idleSeconds = 0;
                      if (failure != null || broken) {
                        LOG.log(Level.FINE, "A response has broken off", failure);
                        breakOff();
                      } else {
                        then.accept(value);
                      }
                    }));
  }

  private void step(Runnable step) {
    steps.execute(
        () -> {
          try {
            step.run();
          } catch (RuntimeException | Error e) {
            fail(e);
          }
        });
  }

  private void fail(Throwable cause) {
    LOG.log(Level.SEVERE, "A response to a viewer failed", cause);
    breakOff();
  }

  /** The body stays open until a write under way has failed, since that reads the body's memory. */
  private void breakOff() {
    if (ended.isDone()) {
      return;
    }
    if (!broken) {
      broken = true;
      idleSeconds = 0;
      socket.breakOff();
    }
    if (!writing) {
      end(length.isPresent() && sent == length.getAsLong());
    }
  }

  private void end(boolean whole) {
    try {
      if (body != null) {
        body.close(whole);
      }
    } finally {
      ended.complete(null);
    }
  }
}
