package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.net.ConnectException;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.lamina.node.webcache.fetch.ArrivingBody;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.fetch.ObjectAddress;
import org.lamina.node.webcache.rules.ByteRange;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.ResponseHead;
import org.lamina.node.webcache.store.Slices;

/** An origin in memory that has the same object at every path. */
final class FakeOrigin implements ObjectAddress {
  static final class Version {
    final byte[] bytes;
    final HeaderFields fields;

    Version(byte[] bytes, HeaderFields fields) {
      this.bytes = bytes;
      this.fields = fields;
    }
  }

  /** No piece crosses the end of a slice, so that {@link #sent} has only bytes that were wanted. */
  private static final int PIECE_BYTES = Slices.BYTES / 8;

  final List<HeaderFields> requests = new CopyOnWriteArrayList<>();
  final AtomicLong sent = new AtomicLong();
  final AtomicInteger open = new AtomicInteger();
  volatile Version version;
  volatile int status = 200;
  volatile boolean ranges = true;
  volatile boolean chunked;
  volatile boolean statesLength = true;
  volatile boolean down;

  /** Unless 0, the status of an error page that answers every request. */
  volatile int refusal;

  /** The next response that reaches this offset ends there. */
  volatile long breakAt = -1;

  /** Each piece of a body waits for this. */
  volatile CompletableFuture<Void> flowing = completedFuture(null);

  /** If set, each response takes a permit first. */
  volatile Semaphore gate;

  private final Clock clock;

  FakeOrigin(Clock clock) {
    this.clock = clock;
  }

  /** Changes the object. In the fields, {@code &} starts another. */
  byte[] serve(int seed, int length, String fields) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    version = new Version(bytes, HeaderFields.parse(fields.replace(" & ", "\n")));
    return bytes;
  }

  @Override
  public CompletableFuture<Download> send(String method, HeaderFields request) {
    try {
      return completedFuture(answer(method, request));
    } catch (IOException e) {
      return failedFuture(e);
    }
  }

  private Download answer(String method, HeaderFields request) throws IOException {
    requests.add(request);
    if (gate != null) {
      gate.acquireUninterruptibly();
    }
    if (down) {
      throw new ConnectException("refused");
    }
    if (refusal != 0) {
      Version page = new Version(new byte[2], HeaderFields.parse("Cache-Control: max-age=60"));
      return respond(refusal, page.fields.with("Content-Length", "2"), page, new ByteSpan(0, 2));
    }
    Version now = version;
    int length = now.bytes.length;
    HeaderFields fields = now.fields;
    if (fields.has("ETag") && fields.first("ETag").equals(request.first("If-None-Match"))) {
      return respond(304, fields, now, ByteSpan.EMPTY);
    }
    Optional<ByteSpan> part =
        ByteRange.of(request).filter(range -> ranges).map(range -> range.within(length));
    if (part.isEmpty()) {
      boolean stated = statesLength && !chunked;
      ByteSpan span = method.equals("HEAD") ? ByteSpan.EMPTY : new ByteSpan(0, length);
      return respond(
          status, stated ? fields.with("Content-Length", "" + length) : fields, now, span);
    }
    ByteSpan span = part.get();
    if (span.isEmpty()) {
      HeaderFields refusal =
          HeaderFields.parse("Content-Length: 0\nContent-Range: bytes */" + length);
      return respond(416, refusal, now, ByteSpan.EMPTY);
    }
    String range = "bytes " + span.from() + "-" + (span.to() - 1) + "/" + length;
    return respond(206, fields.with("Content-Range", range), now, span);
  }

  private Download respond(int code, HeaderFields fields, Version of, ByteSpan span)
      throws IOException {
    ArrivingBody body =
        new ArrivingBody() {
          private int position = (int) span.from();

          @Override
          public CompletableFuture<Optional<ByteBuffer>> next() {
            return flowing.thenCompose(ready -> piece());
          }

          private CompletableFuture<Optional<ByteBuffer>> piece() {
            if (breakAt >= 0 && position >= breakAt) {
              breakAt = -1;
              return failedFuture(new IOException("reset"));
            }
            int count = (int) Math.min(PIECE_BYTES, span.to() - position);
            ByteBuffer piece = ByteBuffer.wrap(of.bytes, position, count);
            position += count;
            sent.addAndGet(count);
            return completedFuture(Optional.of(piece).filter(ByteBuffer::hasRemaining));
          }

          @Override
          public void close() {
            open.decrementAndGet();
          }
        };
    open.incrementAndGet();
    var head = new ResponseHead(code, fields, clock.instant(), clock.instant());
    return new Download(head, chunked, body);
  }
}
