package org.lamina.adapter.source.http;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.adapter.source.file.RefusedRead;

/**
 * Reads the body of a 206: one range, or several in any order (RFC 9110, 14.6). A part ends where
 * its Content-Range says, since media may hold the bytes of any boundary.
 */
public final class PartialContent {
  private static final Pattern CONTENT_RANGE =
      Pattern.compile("(?i)bytes +(\\d{1,18})-(\\d{1,18})/(\\d{1,18}|\\*)");

  private static final Pattern BOUNDARY = Pattern.compile("(?i);\\s*boundary=\"?([^\";]{1,70})");
  private static final int MAX_LINE = 1024;
  private static final int MAX_LINES = 32;
  private static final int PIECE = 64 << 10;

  /** Takes the bytes, which are valid only during the call. */
  public interface Receiver {
    void bytes(long offset, ByteBuffer bytes) throws IOException;
  }

  private final InputStream body;
  private final long size;
  private final Receiver receiver;

  /**
   * How many more bytes of content are believed. A server may join ranges, up to the whole file.
   */
  private long allowed;

  /**
   * @param size of the file
   */
  public PartialContent(InputStream body, long size, Receiver receiver) {
    this.body = new BufferedInputStream(body);
    this.size = size;
    this.receiver = receiver;
    allowed = size;
  }

  /** The file's size by a Content-Range; -1 if that does not state it. */
  static long totalOf(String contentRange) throws IOException {
    String total = parse(contentRange).group(3);
    return total.equals("*") ? -1 : Long.parseLong(total);
  }

  public void readSingle(String contentRange) throws IOException {
    readPart(contentRange);
    if (body.read() >= 0) {
      throw malformed();
    }
  }

  public void readMultiple(String contentType) throws IOException {
    Matcher boundary = BOUNDARY.matcher(contentType);
    if (!boundary.find()) {
      throw malformed();
    }
    String delimiter = "--" + boundary.group(1).strip();
    String line = line();
    for (int skipped = 0; !line.equals(delimiter); skipped++) {
      if (skipped > MAX_LINES) {
        throw malformed();
      }
      line = line();
    }
    while (line.equals(delimiter)) {
      readPart(contentRangeOfPart());
      if (!line().isEmpty()) {
        throw malformed();
      }
      line = line();
    }
    if (!line.equals(delimiter + "--")) {
      throw malformed();
    }
    // A body that has been read to its end leaves the connection fit for the next request.
    body.readNBytes(MAX_LINE);
  }

  private String contentRangeOfPart() throws IOException {
    String found = "";
    for (int count = 0; count < MAX_LINES; count++) {
      String[] header = line().split(":", 2);
      if (header[0].isEmpty()) {
        return found;
      }
      if (header.length == 2 && header[0].equalsIgnoreCase("Content-Range")) {
        found = header[1].strip();
      }
    }
    throw malformed();
  }

  private void readPart(String contentRange) throws IOException {
    Matcher range = parse(contentRange);
    long at = Long.parseLong(range.group(1));
    long end = Long.parseLong(range.group(2)) + 1;
    if (!range.group(3).equals("*") && Long.parseLong(range.group(3)) != size) {
      throw RefusedRead.changed();
    }
    if (end <= at || end > size || end - at > allowed) {
      throw HttpFailures.failed("the origin sent other ranges than it was asked for");
    }
    allowed -= end - at;
    byte[] piece = new byte[(int) Math.min(PIECE, end - at)];
    while (at < end) {
      int count = body.readNBytes(piece, 0, (int) Math.min(piece.length, end - at));
      if (count == 0) {
        throw malformed();
      }
      receiver.bytes(at, ByteBuffer.wrap(piece, 0, count));
      at += count;
    }
  }

  /** Without the white space round it. The body's last line may lack its line break. */
  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = body.read(); next != '\n'; next = body.read()) {
      if (next < 0 && !line.isEmpty()) {
        break;
      }
      if (next < 0 || line.length() == MAX_LINE) {
        throw malformed();
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }

  private static Matcher parse(String contentRange) throws IOException {
    Matcher range = CONTENT_RANGE.matcher(contentRange);
    if (!range.matches()) {
      throw HttpFailures.failed("the origin's 206 has no usable Content-Range");
    }
    return range;
  }

  private static RefusedRead malformed() {
    return HttpFailures.failed("the origin's ranges are malformed or cut short");
  }
}
