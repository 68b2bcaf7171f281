package org.lamina.lab.load;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Visitors that arrive at random, each on a thread of its own. */
public final class RandomVisitors implements AutoCloseable {
  /** What one visitor does. */
  public interface Visitor {
    void visit(Random random, RandomVisitors crowd) throws IOException, InterruptedException;
  }

  private static final long LEAVING_MINUTES = 5;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Map<String, Integer> faults = new ConcurrentSkipListMap<>();

  public RandomVisitors(double perSecond, long seed, Visitor visitor) {
    threads.execute(() -> arrive(perSecond, new Random(seed), visitor));
  }

  /** Why visits failed before {@link #stopArrivals}, and how many. */
  public Map<String, Integer> faults() {
    return faults;
  }

  /** Waits so long, or until arrivals stop, and tells whether they still go on. */
  public boolean linger(Duration time) throws InterruptedException {
    return !closing.await(time.toNanos(), TimeUnit.NANOSECONDS);
  }

  public void stopArrivals() {
    closing.countDown();
  }

  private void arrive(double perSecond, Random random, Visitor visitor) {
    try {
      while (linger(Duration.ofNanos((long) (random.nextExponential() / perSecond * 1e9)))) {
        var own = new Random(random.nextLong());
        threads.execute(() -> visit(visitor, own));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      threads.shutdown();
    }
  }

  private void visit(Visitor visitor, Random random) {
    try {
      visitor.visit(random, this);
    } catch (IOException e) {
      if (closing.getCount() > 0) {
        faults.merge(String.valueOf(e.getMessage()), 1, Integer::sum);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits until all have left. */
  @Override
  public void close() throws IOException {
    stopArrivals();
    try {
      if (!threads.awaitTermination(LEAVING_MINUTES, TimeUnit.MINUTES)) {
        throw new IOException("viewers are still there after " + LEAVING_MINUTES + " minutes");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }
}
