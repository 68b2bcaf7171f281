package org.lamina.media.matroska;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.stream.Stream;

/** The content of an element that holds others, in memory. What is missing has a default. */
record Master(ByteBuffer content) {
  /** The content of each child with an id, up to the first bytes that are no element. */
  Stream<ByteBuffer> all(int id) {
    ByteBuffer rest = content.duplicate();
    Stream.Builder<ByteBuffer> found = Stream.builder();
    for (Element child; (child = Element.read(rest, 0)) != null && child.endsBy(rest.limit()); ) {
      if (child.id() == id) {
        found.add(rest.slice((int) child.body(), (int) child.size()));
      }
      rest.position((int) child.end());
    }
    return found.build();
  }

  Stream<Master> masters(int id) {
    return all(id).map(Master::new);
  }

  boolean has(int id) {
    return all(id).findAny().isPresent();
  }

  ByteBuffer bytes(int id) {
    return all(id).findFirst().orElse(ByteBuffer.allocate(0));
  }

  Master master(int id) {
    return new Master(bytes(id));
  }

  long number(int id, long usual) {
    ByteBuffer bytes = bytes(id);
    return bytes.hasRemaining()
        ? Element.unsigned(bytes, Math.min(Long.BYTES, bytes.limit()))
        : usual;
  }

  double real(int id, double usual) {
    ByteBuffer bytes = bytes(id);
    return bytes.limit() == Float.BYTES
        ? bytes.getFloat()
        : bytes.limit() == Double.BYTES ? bytes.getDouble() : usual;
  }

  String text(int id, String usual) {
    return has(id) ? UTF_8.decode(bytes(id)).toString().split("\0", -1)[0] : usual;
  }
}
