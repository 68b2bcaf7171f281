package org.lamina.adapter.source.origin;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.runtime.Network;
import org.lamina.media.Refusal;

/** Opens connections to origins and peers. Names are looked up on worker threads. */
public final class Dialer {
  private static final int DEFAULT_PORT = 554;
  private static final int DEFAULT_TLS_PORT = 322;
  private static final int CONNECT_MILLIS = 5000;

  /** Room for a burst of media while the event loop is busy; the kernel may grant less. */
  private static final int RECEIVE_BUFFER = 4 << 20;

  /** The authority is taken apart by hand because {@link URI} has no host with an underscore. */
  private static final Pattern AUTHORITY = Pattern.compile("\\[?(.*?)]?(?::(\\d{1,5}))?");

  private final Network network;
  private final Executor resolver;

  private final OriginTls tls;

  /** Where to connect, and with what if the origin has TLS. */
  private record Target(List<InetSocketAddress> addresses, @Nullable SSLEngine engine) {}

  /** Begins a TLS that the URL does not name, on a new connection. */
  public interface Encryption {
    Encryption NONE = CompletableFuture::completedFuture;

    CompletableFuture<Channel> begin(Channel connection);
  }

  public Dialer(Network network, Executor resolver, OriginTls tls) {
    this.network = network;
    this.resolver = resolver;
    this.tls = tls;
  }

  static int usualPort(String scheme) {
    return scheme.equals("rtsps") ? DEFAULT_TLS_PORT : DEFAULT_PORT;
  }

  /**
   * Tries the host's addresses in turn, as soon as the encryption is ready. Completes on the loop.
   */
  public CompletableFuture<Channel> dial(
      EventLoop loop,
      URI url,
      CompletableFuture<Encryption> encryption,
      Consumer<ChannelPipeline> setUp) {
    return encryption.thenCompose(
        ready ->
            Async.on(resolver, () -> resolve(url))
                .thenComposeAsync(target -> open(loop, target).thenCompose(ready::begin), loop)
                .thenApply(
                    channel -> {
                      setUp.accept(channel.pipeline());
                      channel.config().setAutoRead(true);
                      return channel;
                    }));
  }

  public Bootstrap datagrams() {
    return network.datagrams().option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER);
  }

  public Bootstrap multicast() {
    return network.multicast().option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER);
  }

  private CompletableFuture<Channel> open(EventLoop loop, Target target) {
    SSLEngine engine = target.engine();
    CompletableFuture<Channel> connected = connect(loop, target.addresses());
    return engine == null
        ? connected
        : connected.thenCompose(channel -> OriginTls.shakeHands(channel, engine));
  }

  private Target resolve(URI url) throws Refusal {
    boolean secure = "rtsps".equals(url.getScheme());
    Matcher authority = AUTHORITY.matcher(String.valueOf(url.getRawAuthority()));
    if (!authority.matches()) {
      throw Refusal.sourceFailed("the origin's URL has no host");
    }
    int usual = usualPort(url.getScheme());
    int port = authority.group(2) == null ? usual : Integer.parseInt(authority.group(2));
    try {
      return new Target(
          Arrays.stream(InetAddress.getAllByName(authority.group(1)))
              .map(host -> new InetSocketAddress(host, port))
              .toList(),
          secure ? tls.engine(authority.group(1), port) : null);
    } catch (UnknownHostException unknown) {
      throw Refusal.sourceFailed("the origin's host name " + authority.group(1) + " is unknown");
    }
  }

  /** Netty puts the name of a system call before the cause, and a slash before an address. */
  private static String inWords(Throwable failure) {
    return String.valueOf(failure.getMessage())
        .replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "")
        .replace(": /", " at ");
  }

  private CompletableFuture<Channel> connect(EventLoop loop, List<InetSocketAddress> addresses) {
    Bootstrap bootstrap =
        network
            .client(loop)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .option(ChannelOption.AUTO_READ, false)
            .handler(new ChannelInboundHandlerAdapter());
    return Channels.completion(bootstrap.connect(addresses.get(0)))
        .exceptionallyCompose(
            failure ->
                addresses.size() > 1
                    ? connect(loop, addresses.subList(1, addresses.size()))
                    : CompletableFuture.failedFuture(
                        new Refusal(
                            failure instanceof ConnectTimeoutException
                                ? Refusal.Kind.SOURCE_TIMED_OUT
                                : Refusal.Kind.SOURCE_FAILED,
                            "cannot connect to the origin: " + inWords(failure))));
  }
}
