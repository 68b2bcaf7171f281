package org.lamina.node.webcache.fetch;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.hc.client5.http.DnsResolver;

/**
 * Looks names up before the HTTP client needs them, since it would do so on the thread that serves
 * all origins. A name has one thread while it is being looked up.
 */
final class HostAddresses implements DnsResolver, AutoCloseable {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, CompletableFuture<Void>> lookups = new ConcurrentHashMap<>();
  private final Map<String, InetAddress[]> known = new ConcurrentHashMap<>();

  /** Completes when {@link #resolve} has the present answer, which may be that there is none. */
  CompletableFuture<Void> lookUp(String host) {
    return lookups.compute(
        host,
        (name, last) ->
            last == null || last.isDone()
                ? CompletableFuture.runAsync(() -> ask(name), threads)
                : last);
  }

  @Override
  public InetAddress[] resolve(String host) throws UnknownHostException {
    InetAddress[] addresses = known.get(host);
    if (addresses == null) {
      throw new UnknownHostException(host);
    }
    return addresses;
  }

  @Override
  public String resolveCanonicalHostname(String host) {
    return host;
  }

  @Override
  public void close() {
    threads.shutdown();
  }

  private void ask(String host) {
    try {
      known.put(host, InetAddress.getAllByName(host));
    } catch (UnknownHostException e) {
      known.remove(host);
    }
  }
}
