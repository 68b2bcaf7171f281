package org.lamina.rtsp.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.Properties;
import org.mp4parser.ParsableBox;
import org.mp4parser.PropertyBoxParserImpl;
import org.mp4parser.boxes.iso14496.part12.MovieBox;

/** Parses a movie box in memory, and lets no box inside it claim more bytes than there are. */
final class BoundedParser extends PropertyBoxParserImpl {
  private static final Properties CLASSES = classes();

  private final ByteBuffer source;

  private BoundedParser(ByteBuffer source) {
    super(CLASSES);
    this.source = source;
  }

  static MovieBox parse(byte[] movie) throws IOException {
    ByteBuffer source = ByteBuffer.wrap(movie);
    ReadableByteChannel channel =
        new ReadableByteChannel() {
          @Override
          public int read(ByteBuffer target) {
            int count = Math.min(target.remaining(), source.remaining());
            target.put(movie, source.position(), count);
            source.position(source.position() + count);
            return count == 0 && target.hasRemaining() ? -1 : count;
          }

          @Override
          public boolean isOpen() {
            return true;
          }

          @Override
          public void close() {}
        };
    return (MovieBox) new BoundedParser(source).parseBox(channel, "");
  }

  /** The parser would look for its table of boxes on the system's class path, which has no EAR. */
  private static Properties classes() {
    Properties classes = new Properties();
    try (InputStream table =
        PropertyBoxParserImpl.class.getResourceAsStream("/isoparser2-default.properties")) {
      classes.load(table);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }

    return classes;
  }

  @Override
  public ParsableBox parseBox(ReadableByteChannel channel, String parentType) throws IOException {
    int size = source.getInt(source.position());
    if (size < Boxes.HEADER || size > source.remaining()) {
      throw new EOFException("a box of " + size + " bytes");
    }
    // Inside QuickTime's sound description, this box is only a tag, and no second description.
    if (parentType.equals("wave") && Boxes.type(source, source.position()).equals("mp4a")) {
      source.put(source.position() + Integer.BYTES, "free".getBytes(ISO_8859_1));
    }
    return super.parseBox(channel, parentType);
  }
}
