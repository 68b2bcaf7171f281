package org.lamina.lab.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one HTTP/1.1 response of status 200. A body that is not kept is counted, never copied. */
final class ResponseReader {
  private enum Part {
    STATUS,
    FIELDS,
    CHUNK_SIZE,
    TRAILER,
    END
  }

  private final StringBuilder line = new StringBuilder();
  private final @Nullable StringBuilder text;
  private Part part = Part.STATUS;
  private long length = -1;
  private long bodyLeft;
  private boolean closes;

  ResponseReader(boolean keepBody) {
    text = keepBody ? new StringBuilder() : null;
  }

  /** Tells whether the response is whole. */
  boolean read(ByteBuffer bytes) throws ProtocolException {
    while (bytes.hasRemaining() && !isWhole()) {
      if (bodyLeft > 0) {
        int count = (int) Math.min(bodyLeft, bytes.remaining());
        if (text != null) {
          text.append(ISO_8859_1.decode(bytes.slice(bytes.position(), count)));
        }
        bytes.position(bytes.position() + count);
        bodyLeft -= count;
      } else {
        char next = (char) bytes.get();
        if (next == '\n') {
          part = after(line.toString().strip().toLowerCase(Locale.ROOT));
          line.setLength(0);
        } else {
          line.append(next);
        }
      }
    }
    return isWhole();
  }

  String body() {
    return Objects.requireNonNull(text).toString();
  }

  boolean closesConnection() {
    return closes;
  }

  private boolean isWhole() {
    return part == Part.END && bodyLeft == 0;
  }

  private Part after(String whole) throws ProtocolException {
    return switch (part) {
      case STATUS -> {
        if (!whole.startsWith("http/1.1 200")) {
          throw new ProtocolException("answered " + whole);
        }
        yield Part.FIELDS;
      }
      case FIELDS -> field(whole);
      case CHUNK_SIZE -> {
        // An empty line is the end of the chunk before.
        bodyLeft = whole.isEmpty() ? 0 : Long.parseLong(whole, 16);
        yield bodyLeft > 0 || whole.isEmpty() ? Part.CHUNK_SIZE : Part.TRAILER;
      }
      case TRAILER, END -> whole.isEmpty() ? Part.END : Part.TRAILER;
    };
  }

  private Part field(String field) {
    if (field.isEmpty()) {
      bodyLeft = Math.max(0, length);
      return length < 0 ? Part.CHUNK_SIZE : Part.END;
    }
    if (field.startsWith("content-length:")) {
      length = Long.parseLong(field.substring(field.indexOf(':') + 1).strip());
    }
    closes |= field.equals("connection: close");
    return Part.FIELDS;
  }
}
