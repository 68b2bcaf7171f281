package org.lamina.lab.load;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** An audience that plays on a thread of its own, while the caller does something else. */
public final class BackgroundAudience implements Closeable {
  private static final Duration SLICE = Duration.ofMillis(300);

  private record State(Tally tally, Map<String, Long> faults) {}

  private final Audience audience;
  private final FutureTask<Boolean> playing = new FutureTask<>(this::play);
  private volatile State state;
  private volatile boolean closing;

  /** Returns once every viewer has media. */
  public static BackgroundAudience start(List<Visit> visits, Transport transport, Duration limit)
      throws IOException {
    var audience = new Audience(visits, transport);
    Map<String, Long> faults = audience.playUntilAllStarted(limit);
    if (!faults.isEmpty()) {
      audience.close();
      throw new IOException("viewers did not start: " + faults);
    }
    var background = new BackgroundAudience(audience);
    new Thread(background.playing, "audience").start();
    return background;
  }

  private BackgroundAudience(Audience audience) {
    this.audience = audience;
    state = new State(audience.tally(), audience.faults());
  }

  /** What the viewers have received, as of at most {@link #SLICE} ago. */
  public Tally tally() {
    return state.tally();
  }

  public Map<String, Long> faults() {
    return state.faults();
  }

  private boolean play() throws IOException {
    try (audience) {
      while (!closing) {
        audience.playFor(SLICE);
        state = new State(audience.tally(), audience.faults());
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    closing = true;
    try {
      playing.get();
    } catch (ExecutionException failure) {
      throw new IOException("the audience failed", failure.getCause());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while the audience left");
    }
  }
}
