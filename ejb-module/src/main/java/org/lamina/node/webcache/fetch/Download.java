package org.lamina.node.webcache.fetch;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.ResponseHead;

/** A response on its way from an origin. It fails unless its body is as long as its head says. */
public final class Download implements AutoCloseable {
  private static final Pattern CONTENT_RANGE =
      Pattern.compile("(?i)bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18}|\\*)");

  private final ResponseHead head;
  private final InputStream body;
  private final Runnable abort;
  private final boolean chunked;
  private final ByteSpan span;
  private final long length;
  private long position;

  /**
   * Takes over a response.
   *
   * @param abort ends the exchange without reading the rest
   * @throws ProtocolException if the head does not say which bytes follow
   */
  public Download(ResponseHead head, boolean chunked, InputStream body, Runnable abort)
      throws ProtocolException {
    this.head = head;
    this.chunked = chunked;
    this.body = body;
    this.abort = abort;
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

  /** As {@link InputStream#read(byte[], int, int)}. The last bytes come once the end is sure. */
  public int read(byte[] into, int offset, int most) throws IOException {
    if (position == span.to()) {
      return -1;
    }
    int count = body.read(into, offset, (int) Math.min(most, span.to() - position));
    if (count < 0) {
      if (span.to() != ByteSpan.UNKNOWN) {
        throw new EOFException("the body ended at byte " + position + " of " + span.to());
      }
      return -1;
    }
    position += count;
    if (position == span.to() && body.read() >= 0) {
      throw new ProtocolException("the body is longer than its head says");
    }
    return count;
  }

  public void skipTo(long offset) throws IOException {
    byte[] unwanted = new byte[(int) Math.max(0, Math.min(offset - position, 16_384))];
    while (position < offset) {
      if (read(unwanted, 0, (int) Math.min(unwanted.length, offset - position)) < 0) {
        throw new EOFException("the body ended before byte " + offset);
      }
    }
  }

  @Override
  public void close() {
    abort.run();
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
