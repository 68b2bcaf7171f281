package org.lamina.adapter.source.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A web server with one file, which answers ranges in one of the ways that servers do. */
final class OddServer implements AutoCloseable {
  enum Habit {
    SEVERAL_RANGES,
    REORDERS,
    MERGES,
    ONE_RANGE,
    SHORTENS,
    IGNORES_CONDITIONS,
    WEAK_ETAG_AND_DATE,
    IGNORES_RANGE,
    NOR_STATES_A_LENGTH_FOR_HEAD,
    STATES_A_CODING_THAT_IS_NONE,
    NO_VALIDATOR
  }

  final AtomicLong bodyBytes = new AtomicLong();
  final List<Integer> statuses = new CopyOnWriteArrayList<>();
  volatile Habit habit = Habit.SEVERAL_RANGES;
  volatile String token = "";

  /** The status for another token. */
  volatile int refusal = 403;

  /** Runs between the head of each 206 and its body. */
  volatile Runnable beforeBody = () -> {};

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile byte[] file = new byte[0];
  private volatile int version;

  OddServer() throws IOException {
    server.setExecutor(threads);
    server.createContext("/pub/a.mp4", this::answer);
    server.createContext("/pub/moved.mp4", exchange -> redirect(exchange, "a.mp4"));
    server.createContext("/pub/out.mp4", exchange -> redirect(exchange, "/private/a.mp4"));
    server.start();
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/pub");
  }

  boolean ignoresRange() {
    return habit == Habit.IGNORES_RANGE || habit == Habit.NOR_STATES_A_LENGTH_FOR_HEAD;
  }

  synchronized void put(byte[] content) {
    file = content;
    version++;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void redirect(HttpExchange exchange, String location) throws IOException {
    exchange.getResponseHeaders().set("Location", location);
    send(exchange, 302, new byte[0]);
  }

  private void answer(HttpExchange exchange) throws IOException {
    var asked = exchange.getRequestHeaders();
    var headers = exchange.getResponseHeaders();
    String etag = (habit == Habit.WEAK_ETAG_AND_DATE ? "W/\"" : "\"" + version) + "x\"";
    if (habit != Habit.NO_VALIDATOR) {
      headers.set("ETag", etag);
      headers.set("Last-Modified", "Wed, 01 Jan 2020 00:00:%02d GMT".formatted(version));
    }
    headers.set("Cache-Control", "max-age=5, s-maxage=70");
    if (habit == Habit.STATES_A_CODING_THAT_IS_NONE) {
      headers.set("Content-Encoding", "aws-chunked");
    }
    List<int[]> ranges = ranges(asked.getFirst("Range"));
    boolean heeds =
        habit != Habit.IGNORES_CONDITIONS && habit != Habit.NOR_STATES_A_LENGTH_FOR_HEAD;
    if (!token.equals(Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), ""))) {
      headers.set("Location", "/login");
      send(exchange, refusal, new byte[0]);
    } else if (heeds && asked.containsKey("If-Match") && !etag.equals(asked.getFirst("If-Match"))) {
      send(exchange, 412, new byte[0]);
    } else if (heeds && etag.equals(asked.getFirst("If-None-Match"))) {
      send(exchange, 304, new byte[0]);
    } else if (ranges.isEmpty()) {
      send(exchange, 200, file);
    } else {
      beforeBody.run();
      send(exchange, 206, partial(exchange, ranges));
    }
  }

  private List<int[]> ranges(String header) {
    List<int[]> ranges = new ArrayList<>();
    Matcher range = Pattern.compile("(\\d+)-(\\d+)").matcher(String.valueOf(header));
    while (range.find()) {
      int from = Integer.parseInt(range.group(1));
      int most = habit == Habit.SHORTENS ? from + 30_000 : file.length;
      int end = Math.min(Math.min(most, file.length), Integer.parseInt(range.group(2)) + 1);
      ranges.add(new int[] {from, end});
    }
    if (ignoresRange() || (habit == Habit.ONE_RANGE && ranges.size() > 1)) {
      return List.of();
    }
    if (habit == Habit.MERGES && ranges.size() > 1) {
      return List.of(new int[] {ranges.get(0)[0], ranges.get(ranges.size() - 1)[1]});
    }
    if (habit == Habit.REORDERS) {
      Collections.reverse(ranges);
    }
    return ranges;
  }

  private byte[] partial(HttpExchange exchange, List<int[]> ranges) {
    var body = new ByteArrayOutputStream();
    for (int[] range : ranges) {
      String stated = "bytes " + range[0] + "-" + (range[1] - 1) + "/" + file.length;
      if (ranges.size() == 1) {
        exchange.getResponseHeaders().set("Content-Range", stated);
      } else {
        body.writeBytes(("\r\n--b\r\ncontent-range: " + stated + "\r\n\r\n").getBytes(UTF_8));
      }
      body.write(file, range[0], range[1] - range[0]);
    }
    if (ranges.size() > 1) {
      exchange.getResponseHeaders().set("Content-Type", "multipart/byteranges; boundary=\"b\"");
      body.writeBytes("\r\n--b--".getBytes(UTF_8));
    }
    return body.toByteArray();
  }

  private void send(HttpExchange exchange, int status, byte[] body) throws IOException {
    statuses.add(status);
    try (exchange) {
      if (exchange.getRequestMethod().equals("HEAD") || body.length == 0) {
        if (habit != Habit.NOR_STATES_A_LENGTH_FOR_HEAD) {
          exchange.getResponseHeaders().set("Content-Length", Integer.toString(body.length));
        }
        exchange.getResponseHeaders().set("Connection", "close");
        exchange.sendResponseHeaders(status, -1);
      } else {
        bodyBytes.addAndGet(body.length);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }
}
