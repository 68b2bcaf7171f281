package org.lamina.node.webcache.fetch;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.EOFException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.ResponseHead;

/** A response on its way from an origin. It fails unless its body is as long as its head says. */
public final class Download implements AutoCloseable {
  private static final Pattern CONTENT_RANGE =
      Pattern.compile("(?i)bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18}|\\*)");

  private final ResponseHead head;
  private final ArrivingBody body;
  private final boolean chunked;
  private final ByteSpan span;
  private final long length;
  private long position;
  private ByteBuffer unread = ByteBuffer.allocate(0);

  /**
   * Takes over a response.
   *
   * @throws ProtocolException if the head does not say which bytes follow
   */
  public Download(ResponseHead head, boolean chunked, ArrivingBody body) throws ProtocolException {
    this.head = head;
    this.chunked = chunked;
    this.body = body;

    if (head.status() == 206) {
      Matcher range = CONTENT_RANGE.matcher(head.fields().joined("Content-Range"));
      if (!range.matches()) {
        throw new ProtocolException("its 206 has no usable Content-Range");
      }
      span = new ByteSpan(Long.parseLong(range.group(1)), Long.parseLong(range.group(2)) + 1);
      length = range.group(3).equals("*") ? ByteSpan.UNKNOWN : Long.parseLong(range.group(3));
      if (span.isEmpty() || span.to() > length) {
        throw new ProtocolException("its Content-Range lies outside the object");
      }
    } else {
      length = head.status() == 204 ? 0 : statedLength();
      span = new ByteSpan(0, length);
    }
    position = span.from();
  }

  public ResponseHead head() {
    return head;
  }

  /** The part of the object that the body holds. */
  public ByteSpan span() {
    return span;
  }

  /** The length of the whole object, or {@link ByteSpan#UNKNOWN}. */
  public long length() {
    return length;
  }

  /** The offset in the object of the next byte. */
  public long position() {
    return position;
  }

  /** False if only the connection's end marks the body's, so that a break would go unseen. */
  public boolean isDelimited() {
    return chunked || span.to() != ByteSpan.UNKNOWN;
  }

  /**
   * The next bytes of a part of the object that is not yet passed; empty at the body's end. Pieces
   * hold nothing while the part is still ahead. The last bytes come once the end is sure.
   */
  public CompletableFuture<Optional<ByteBuffer>> read(ByteSpan wanted) {
    if (position == span.to()) {
      return ended(wanted);
    }
    return hasMore().thenCompose(more -> more ? take(wanted) : ended(wanted));
  }

  @Override
  public void close() {
    body.close();
  }

  private CompletableFuture<Boolean> hasMore() {
    return unread.hasRemaining()
        ? completedFuture(true)
        : body.next().thenApply(piece -> piece.map(bytes -> unread = bytes).isPresent());
  }

  private CompletableFuture<Optional<ByteBuffer>> take(ByteSpan wanted) {
    boolean skips = position < wanted.from();
    long to = Math.min(span.to(), skips ? wanted.from() : wanted.to());
    int count = (int) Math.min(unread.remaining(), to - position);
    var piece = Optional.of(unread.slice(unread.position(), skips ? 0 : count));
    unread.position(unread.position() + count);
    position += count;
    if (position < span.to()) {
      return completedFuture(piece);
    }
    return hasMore()
        .thenCompose(
            more ->
                more
                    ? failedFuture(new ProtocolException("the body is longer than its head says"))
                    : completedFuture(piece));
  }

  private CompletableFuture<Optional<ByteBuffer>> ended(ByteSpan wanted) {
    if (span.to() != ByteSpan.UNKNOWN && position < span.to()) {
      return failedFuture(
          new EOFException("the body ended at byte " + position + " of " + span.to()));
    }
    return position < wanted.from()
        ? failedFuture(new EOFException("the body ended before byte " + wanted.from()))
        : completedFuture(Optional.empty());
  }

  /** A transfer coding overrides Content-Length (RFC 9112, 6.3). */
  private long statedLength() throws ProtocolException {
    if (chunked || !head.fields().has("Content-Length")) {
      return ByteSpan.UNKNOWN;
    }
    String stated = head.fields().joined("Content-Length");
    if (!stated.matches("\\d{1,18}")) {
      throw new ProtocolException("its Content-Length is not one number");
    }
    return Long.parseLong(stated);
  }
}
