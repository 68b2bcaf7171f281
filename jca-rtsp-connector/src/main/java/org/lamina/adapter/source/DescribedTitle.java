package org.lamina.adapter.source;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.lamina.adapter.api.Lookup;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/**
 * A source's answer to {@link Source#describe}. The source may still have a connection open for it,
 * so the caller follows up with exactly one of the other methods, on any thread. A source that
 * keeps none, and whose descriptions have validators, needs only {@link #description}.
 */
public interface DescribedTitle {
  Description description();

  /** Ends the question, and runs a task once the origin has let go. */
  default void release(Runnable then) {
    then.run();
  }

  /**
   * Completes once the origin has agreed to send the media for the path, and has let go; else fails
   * with its refusal. A source that describes a title by asking for its media has no more to ask.
   *
   * @param session called before a session is set up, and completes when the origin has one free
   */
  default CompletableFuture<Boolean> checkAccess(Supplier<CompletableFuture<Boolean>> session) {
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    release(() -> released.complete(true));
    return released;
  }

  /** Keeps the connection a moment, for a fill of the title that is likely to follow. */
  default void keepForFill(TitleName name) {}

  /**
   * Compares the origin's footage with a cached title's, where no validator tells. Completes with
   * the change in words, or empty if there is none. Fails if the origin does not show its footage.
   */
  default CompletableFuture<Optional<String>> findChange(Title cached, Lookup.Samples samples) {
    return failedFuture(Refusal.sourceFailed("the origin gives no validator"));
  }
}
