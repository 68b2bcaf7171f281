package org.lamina.adapter.source;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.EventLoop;
import io.netty.channel.embedded.EmbeddedChannel;

/** An event loop on the test's own thread, whose clock moves only when the test moves it. */
public final class ManualLoop {
  private static final int STEP_MILLIS = 50;

  private final EmbeddedChannel channel = new EmbeddedChannel();

  public ManualLoop() {
    channel.freezeTime();
  }

  public EventLoop get() {
    return channel.eventLoop();
  }

  /** Runs what is due now. */
  public void run() {
    do {
      channel.runPendingTasks();
    } while (channel.hasPendingTasks());
  }

  /** Lets time pass in small steps, so that timers which set further timers run too. */
  public void pass(int millis) {
    run();
    for (int passed = 0; passed < millis; passed += STEP_MILLIS) {
      channel.advanceTimeBy(STEP_MILLIS, MILLISECONDS);
      run();
    }
  }
}
