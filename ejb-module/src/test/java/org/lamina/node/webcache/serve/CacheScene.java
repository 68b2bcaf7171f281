package org.lamina.node.webcache.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.webcache.fetch.ObjectAddress;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.WebStore;

/** A cache on real files, before a {@link FakeOrigin}. */
abstract class CacheScene {
  static final int SLICE = Slices.BYTES;
  static final int LARGE = 10 * SLICE + 123;
  static final String FRESH = "Cache-Control: max-age=60";
  static final String TAGGED = FRESH + " & ETag: \"1\"";
  static final String RETAGGED = FRESH + " & ETag: \"2\"";

  private static final Upstream UPSTREAM =
      new Upstream(URI.create("http://media.example"), null, Upstream.Transport.TCP, Dialect.PLAIN);

  @TempDir Path folder;
  volatile Instant now = Instant.parse("2025-03-03T12:00:00Z");
  final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
  final FakeOrigin origin = new FakeOrigin(clock);
  WebStore store;
  WebCache cache;
  private volatile long reported;

  /** An answer, read to its end. */
  static final class Got {
    final int status;
    final HeaderFields fields;
    final byte[] bytes;

    Got(WebResponse answer, byte[] bytes) {
      this.status = answer.status();
      this.fields = answer.fields();
      this.bytes = bytes;
    }

    String how() {
      return fields.joined("Cache-Status").replace("Lamina; ", "");
    }
  }

  @BeforeEach
  void open() {
    store = new WebStore(folder.resolve("web"), 30L * SLICE, clock, bytes -> reported = bytes);
    cache = new WebCache(store, clock, Runnable::run);
  }

  @AfterEach
  void nothingIsLeftOpenOrUncounted() throws IOException {
    assertThat(origin.open).hasValue(0);
    long onDisk = files().stream().mapToLong(file -> file.toFile().length()).sum();
    assertThat(store.index().bytes())
        .isEqualTo(onDisk)
        .isEqualTo(reported)
        .isLessThanOrEqualTo(store.index().limit());
    store.dropAll(object -> true);
    assertThat(files()).isEmpty();
  }

  WebResponse ask(String method, String path, String... fields) throws WebRefusal {
    return outcome(send(method, new WebName("o", path), origin, fields), WebRefusal.class);
  }

  CompletableFuture<WebResponse> send(
      String method, WebName name, ObjectAddress to, String... fields) {
    var request = new WebRequest(method, name, HeaderFields.parse(String.join("\n", fields)));
    return cache.answer(request, UPSTREAM, to);
  }

  Got get(String path, String... fields) throws WebRefusal, IOException {
    return finish(ask("GET", path, fields));
  }

  static Got finish(WebResponse answer) throws IOException {
    try {
      return new Got(answer, read(answer.body(), Integer.MAX_VALUE));
    } finally {
      answer.body().close(false);
    }
  }

  static byte[] read(ResponseBody body, int atLeast) throws IOException {
    var all = new ByteArrayOutputStream();
    while (all.size() < atLeast) {
      Optional<ByteBuffer> piece = outcome(body.next(), IOException.class);
      if (piece.isEmpty()) {
        break;
      }
      Channels.newChannel(all).write(piece.get());
    }
    return all.toByteArray();
  }

  private static <T, E extends Exception> T outcome(CompletableFuture<T> future, Class<E> failure)
      throws E {
    try {
      return future.join();
    } catch (CompletionException e) {
      if (failure.isInstance(e.getCause())) {
        throw failure.cast(e.getCause());
      }
      throw e;
    }
  }

  void pass(int seconds) {
    now = now.plusSeconds(seconds);
  }

  List<Path> files() throws IOException {
    try (var tree = Files.walk(folder)) {
      return tree.filter(file -> file.toString().matches(".*\\.(web|part)")).toList();
    }
  }

  Path file(int slice) throws IOException {
    return files().stream()
        .filter(file -> file.toString().endsWith("-" + slice + ".web"))
        .findAny()
        .orElseThrow();
  }
}
