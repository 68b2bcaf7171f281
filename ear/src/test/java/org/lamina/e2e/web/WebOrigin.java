package org.lamina.e2e.web;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.e2e.Node;

/** An http origin on loopback, registered at the shared node until it is closed. */
public final class WebOrigin {
  private static final String PREFIX = "/pub";
  private static final Pattern RANGE = Pattern.compile("bytes=(\\d+)-(\\d+)?");

  record Request(String target, Headers fields) {}

  public final String name = "web-" + UUID.randomUUID();
  final List<Request> requests = new CopyOnWriteArrayList<>();
  final Node node = Node.shared();

  private final Map<String, HttpHandler> paths = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);

  public WebOrigin() throws IOException, InterruptedException {
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
    node.api().putOrigin(name, url());
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + PREFIX;
  }

  /** The address of a path at the node. */
  String at(String path) {
    return "http://127.0.0.1:" + node.httpPort() + "/web/" + name + "/" + path;
  }

  void on(String path, HttpHandler handler) {
    paths.put(PREFIX + "/" + path, handler);
  }

  /** A cacheable object that takes ranges, with more fields as "Name: value". */
  public void serve(String path, byte[] bytes, String... fields) {
    on(path, exchange -> send(exchange, bytes, fields));
  }

  static void send(HttpExchange exchange, byte[] bytes, String... fields) throws IOException {
    Headers head = exchange.getResponseHeaders();
    head.set("Cache-Control", "max-age=600");
    head.set("ETag", "\"1\"");
    for (String field : fields) {
      String[] parts = field.split(": ", 2);
      head.set(parts[0], parts[1]);
    }
    Matcher range = RANGE.matcher(String.valueOf(exchange.getRequestHeaders().getFirst("Range")));
    int from = 0;
    int to = bytes.length;
    if (range.matches()) {
      from = Integer.parseInt(range.group(1));
      to = range.group(2) == null ? to : Math.min(to, Integer.parseInt(range.group(2)) + 1);
      head.set("Content-Range", "bytes " + from + "-" + (to - 1) + "/" + bytes.length);
    }
    exchange.sendResponseHeaders(range.matches() ? 206 : 200, to - from);
    exchange.getResponseBody().write(bytes, from, to - from);
  }

  public void close() throws IOException, InterruptedException {
    server.stop(0);
    threads.shutdownNow();
    node.api().send("DELETE", "/api/v1/origins/" + name, "");
  }

  /** If a handler throws, the server drops the connection. */
  private void handle(HttpExchange exchange) throws IOException {
    requests.add(new Request(exchange.getRequestURI().toString(), exchange.getRequestHeaders()));
    paths
        .getOrDefault(
            exchange.getRequestURI().getRawPath(), missing -> missing.sendResponseHeaders(404, -1))
        .handle(exchange);
    exchange.close();
  }
}
