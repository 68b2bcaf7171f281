package org.lamina.rtsp.library;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.mp4parser.ParsableBox;
import org.mp4parser.PropertyBoxParserImpl;
import org.mp4parser.boxes.iso14496.part12.MovieBox;

/** Parses a movie box in memory, and lets no box inside it claim more bytes than there are. */
final class BoundedParser extends PropertyBoxParserImpl {
  private final ByteBuffer source;

  private BoundedParser(ByteBuffer source) {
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

  @Override
  public ParsableBox parseBox(ReadableByteChannel channel, String parentType) throws IOException {
    int size = source.getInt(source.position());
    if (size < Boxes.HEADER || size > source.remaining()) {
      throw new EOFException("a box of " + size + " bytes");
    }
    return super.parseBox(channel, parentType);
  }
}
