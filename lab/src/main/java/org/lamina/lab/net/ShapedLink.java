package org.lamina.lab.net;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.lab.rig.Workspace;

/**
 * A path from this namespace through a router to a far host. The bottleneck is the router's: on the
 * sender's own interface, the kernel would hold the sender back instead of dropping.
 */
public final class ShapedLink {
  /** The router's two interfaces. */
  public enum Side {
    NEAR,
    FAR;

    String device() {
      return name().toLowerCase(Locale.ROOT) + "0";
    }
  }

  /**
   * What has left by the bottleneck's side so far.
   *
   * @param bytes of whole Ethernet frames
   */
  public record Counters(long nanos, long bytes, long packets, long dropped, long queuedBytes) {
    /** Ethernet, IPv4, and TCP with timestamps. */
    private static final int TCP_HEADERS = 14 + 20 + 32;

    public double bitsPerSecondSince(Counters before) {
      return 8e9 * (bytes - before.bytes) / (nanos - before.nanos);
    }

    /** The rate of the payload, if all packets were TCP. */
    public double tcpBitsPerSecondSince(Counters before) {
      return bitsPerSecondSince(before)
          - 8e9 * TCP_HEADERS * (packets - before.packets) / (nanos - before.nanos);
    }

    public double lossSince(Counters before) {
      long lost = dropped - before.dropped;
      return (double) lost / Math.max(1, lost + packets - before.packets);
    }
  }

  /** More than any experiment sends. */
  public static final long WIDE = 100_000_000;

  private static final Pattern SENT =
      Pattern.compile("Sent (\\d+) bytes (\\d+) pkt \\(dropped (\\d+)");
  private static final Pattern QUEUED = Pattern.compile("backlog (\\d+)(K?)b");
  private static final Pattern LOST = Pattern.compile("counter packets (\\d+)");
  private static final AtomicInteger MADE = new AtomicInteger();

  private final String network = "10." + MADE.incrementAndGet();
  private final Host router;
  private final Host far;
  private final Side bottleneck;
  private volatile boolean lossy;

  /**
   * Makes a wide link.
   *
   * @param bottleneck the side towards which it can be narrowed
   * @param tcp the congestion control of every TCP connection across it
   */
  public ShapedLink(Side bottleneck, String tcp, Workspace workspace)
      throws IOException, InterruptedException {
    this.bottleneck = bottleneck;
    router = Host.make(workspace);
    far = Host.make(workspace);
    String device = "to" + router.pid();
    Host.HERE.run(
        pair(device, Side.NEAR.device(), router),
        up(device, nearAddress()),
        "ip route add " + network + ".1.0/24 via " + network + ".0.2 congctl " + tcp);
    router.run(
        pair(Side.FAR.device(), "eth0", far),
        up(Side.NEAR.device(), network + ".0.2"),
        up(Side.FAR.device(), network + ".1.1"),
        "echo 1 >/proc/sys/net/ipv4/ip_forward");
    far.run(
        up("eth0", farAddress()),
        "ip route add " + network + ".0.0/24 via " + network + ".1.1 congctl " + tcp);
    limit(WIDE);
  }

  public String nearAddress() {
    return network + ".0.1";
  }

  public String farAddress() {
    return network + ".1.2";
  }

  public Host router() {
    return router;
  }

  public Host far() {
    return far;
  }

  /** Sets the rate, of whole Ethernet frames, with a queue of 100 ms and a burst of two frames. */
  public void limit(long bitsPerSecond) throws IOException, InterruptedException {
    router.run(
        "tc qdisc replace dev %s root handle 1: tbf rate %sbit burst 3100 latency 100ms"
            .formatted(bottleneck.device(), bitsPerSecond));
  }

  /** From now on drops so many of a hundred packets towards the bottleneck's side, at random. */
  public void lose(int percent) throws IOException, InterruptedException {
    router.run(
        "nft add table ip link",
        "nft add chain ip link loss '{ type filter hook forward priority 0; }'",
        "nft add rule ip link loss oifname %s numgen random mod 100 lt %s counter drop"
            .formatted(bottleneck.device(), percent));
    lossy = true;
  }

  /**
   * Has the far host turn TCP back to the same port in this namespace. Two servers here can then
   * talk across the link, and both directions pass the bottleneck.
   */
  public void reflect() throws IOException, InterruptedException {
    far.run(
        "echo 1 >/proc/sys/net/ipv4/ip_forward",
        "nft add table ip mirror",
        "nft add chain ip mirror arriving '{ type nat hook prerouting priority -100; }'",
        "nft add chain ip mirror leaving '{ type nat hook postrouting priority 100; }'",
        "nft add rule ip mirror arriving meta l4proto tcp dnat to " + nearAddress(),
        "nft add rule ip mirror leaving meta l4proto tcp snat to " + farAddress());
  }

  public Counters counters() throws IOException, InterruptedException {
    String text =
        router.run(
            "tc -s qdisc show dev " + bottleneck.device(), lossy ? "nft list ruleset" : "true");
    long nanos = System.nanoTime();
    Matcher sent = SENT.matcher(text);
    Matcher queued = QUEUED.matcher(text);
    Matcher lost = LOST.matcher(text);
    if (!sent.find() || !queued.find()) {
      throw new IOException("tc printed no counters: " + text);
    }
    return new Counters(
        nanos,
        Long.parseLong(sent.group(1)),
        Long.parseLong(sent.group(2)),
        Long.parseLong(sent.group(3)) + (lost.find() ? Long.parseLong(lost.group(1)) : 0),
        Long.parseLong(queued.group(1)) * (queued.group(2).isEmpty() ? 1 : 1024));
  }

  private static String pair(String device, String peer, Host other) {
    return "ip link add name " + device + " type veth peer name " + peer + " netns " + other.pid();
  }

  /** With no segmentation offload, the router sees the packets that a wire would carry. */
  private static String up(String device, String address) {
    return "ip address add %s/24 dev %s && ip link set dev %s gso_max_segs 1 up"
        .formatted(address, device, device);
  }
}
