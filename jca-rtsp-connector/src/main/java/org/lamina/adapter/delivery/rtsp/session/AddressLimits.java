package org.lamina.adapter.delivery.rtsp.session;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.logging.Logger;
import org.lamina.adapter.delivery.rtsp.congestion.TokenBucket;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.media.Refusal;

/**
 * What each address may take of the RTSP ports. One address can be a whole site behind a NAT, so
 * the limits are far above one player's needs. Safe on any thread.
 */
final class AddressLimits {
  static final int MAX_CONNECTIONS = 5000;
  static final int REQUESTS_A_SECOND = 1000;

  /** Enough for that many connections to start their viewings at once. */
  static final int BURST = 8 * MAX_CONNECTIONS;

  private static final Logger LOG = Logger.getLogger(AddressLimits.class.getName());
  private static final long LOG_NANOS = 10_000_000_000L;
  private static final int SWEEP_EVERY = 1024;

  private final LongSupplier nanos;
  private final Map<InetAddress, Usage> byAddress = new HashMap<>();
  private int arrivals;

  private final class Usage {
    int connections;
    final TokenBucket requests = new TokenBucket(BURST / (double) REQUESTS_A_SECOND);
    long loggedAt = nanos.getAsLong() - LOG_NANOS;

    double credit() {
      return requests.credit(nanos.getAsLong() / 1e9, REQUESTS_A_SECOND);
    }
  }

  AddressLimits(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Counts a connection, which {@link #left} must follow unless it is refused. */
  synchronized Optional<Refusal> arrived(InetAddress address) {
    if (++arrivals % SWEEP_EVERY == 0) {
      byAddress.values().removeIf(usage -> usage.connections == 0 && usage.credit() == BURST);
    }
    Usage usage = byAddress.computeIfAbsent(address, absent -> new Usage());
    Optional<Refusal> refusal =
        usage.connections >= MAX_CONNECTIONS
            ? refuse(address, usage, "has " + MAX_CONNECTIONS + " connections already")
            : asked(address);
    usage.connections += refusal.isEmpty() ? 1 : 0;
    return refusal;
  }

  synchronized void left(InetAddress address) {
    requireNonNull(byAddress.get(address)).connections--;
  }

  /** Counts a request. */
  synchronized Optional<Refusal> asked(InetAddress address) {
    Usage usage = byAddress.computeIfAbsent(address, absent -> new Usage());
    if (usage.credit() < 1) {
      return refuse(address, usage, "sends more than " + REQUESTS_A_SECOND + " requests a second");
    }
    usage.requests.spend(1);
    return Optional.empty();
  }

  /** The 503 that turns a request away. */
  static ByteBuf answer(Refusal cause, Optional<String> cseq) {
    Headers headers = new Headers().add("Retry-After", 1).add("Content-Type", "text/plain");
    return new Response(RtspStatus.of(cause), headers, cause.getMessage() + "\r\n").encode(cseq);
  }

  /** A flood is logged every ten seconds. */
  private Optional<Refusal> refuse(InetAddress address, Usage usage, String fault) {
    String cause = "the address " + address.getHostAddress() + " " + fault;
    if (nanos.getAsLong() - usage.loggedAt >= LOG_NANOS) {
      usage.loggedAt = nanos.getAsLong();
      LOG.warning(() -> "turning away with 503: " + cause);
    }
    return Optional.of(new Refusal(Refusal.Kind.UNAVAILABLE, cause));
  }
}
